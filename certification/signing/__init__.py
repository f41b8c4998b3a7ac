"""Keys and certificates; render, sign and verify a PDF of any kind."""

import warnings

# pyHanko imports DSA, which we never use. The warning would open the output of every command.
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
