"""Usage: compare_renders.py EXPECTED.wav ACTUAL.wav

Fails unless each of seven speakers plays, and differs by less than -100 dB of its own level.
"""

import sys

import numpy
import soundfile

SPEAKERS = 7
LIMIT_DB = -100
QUIETEST_DB = -80


def levels_db(samples):
    return 10 * numpy.log10(numpy.mean(samples**2, axis=0) + 1e-30)


expected, actual = (soundfile.read(path)[0] for path in sys.argv[1:])
if expected.shape != actual.shape or expected.shape[1] != SPEAKERS:
    sys.exit(f"The renders have the sizes {expected.shape} and {actual.shape}.")
if not all(levels_db(expected) > QUIETEST_DB):
    sys.exit("A speaker is silent, so the comparison would prove nothing.")
errors_db = levels_db(actual - expected) - levels_db(expected)
print("Difference at each speaker, in dB:", *(f"{error:.1f}" for error in errors_db))
if not all(errors_db < LIMIT_DB):
    sys.exit(f"The limit is {LIMIT_DB} dB.")
