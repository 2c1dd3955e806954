"""What the server keeps. ``Store`` is the data folder, and the functions here take one.

Lowest first: ``data_folder`` is the folder and its index, ``records`` the sessions, patients and accounts in it, and
``samples`` each session's files. ``importing`` and ``streaming`` add sessions, through the process in ``worker``,
which a ``standby`` forks. ``repair`` and ``backup`` are for the operator.
"""

from footfall.store.data_folder.folder import Store

__all__ = ["Store"]
