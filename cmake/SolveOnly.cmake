# First values for the cache of scripts/solve. They change no value that is already there.
set(Ifpack2RSAI_BUILD_TESTS OFF CACHE BOOL "Build the tests")
