"""The threads of one call, and the one place where kernels notice Ctrl-C."""

from cpython.exc cimport PyErr_CheckSignals


cdef class ThreadPool:
    """``size`` threads, the caller included. The others exist inside the ``with`` block only."""

    def __init__(self, int size=1):
        self.size = size

    def __enter__(self):
        self.native.start(self.size)
        return self

    def __exit__(self, *_):
        with nogil:
            self.native.join()

    cdef int run(self, Phase phase, void* job, Py_ssize_t count, Py_ssize_t grain) except -1 nogil:
        """Call ``phase`` on chunks of ``grain`` items. The chunks are the same for every size."""
        if 0 < count <= grain:
            phase(job, 0, count, 0)
            return self.check_signals()
        self.native.post(phase, job, count, grain)
        while not self.native.work():
            with gil:
                try:
                    PyErr_CheckSignals()
                except BaseException:
                    self.native.cancel()
                    raise
        return 0

    cdef int check_signals(self) except -1 nogil:
        """Let Ctrl-C end a serial loop. It costs a look at the clock."""
        if self.native.signals_due():
            with gil:
                PyErr_CheckSignals()
        return 0
