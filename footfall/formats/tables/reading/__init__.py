"""Works out what the columns of an unfamiliar table hold. Start at ``verdict``, which keeps the best whole reading.

``sample`` takes stretches from across the file, and ``naming`` and ``signals`` gather the two kinds of evidence.
``clocks``, ``row_keys`` and ``described`` settle the columns that say something else. ``sensors`` and ``sums`` keep
those that could be pressure, ``feet`` lists the ways of sharing them out, and ``walk`` scores each way, either way up.
``refusals`` says why there is no reading, ``remarks`` what to doubt in one, and ``planning`` turns it into a plan.
"""
