"""What a session says in sentences: its findings, and the caveats on its data.

Start at ``answer``, the three lines at the top of the page, and ``wording``, the findings in full. ``typical``,
``changed``, ``conditions``, ``pressure`` and ``by_hand`` word one subject each. ``doubts`` are reasons to distrust a
result, and ``caveats`` lesser notes.
"""
