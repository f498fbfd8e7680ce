"""The arithmetic of bignum.merry on Python's own integers: n! by a loop, then its digits one at a time."""
import sys

value: int = 1
for n in range(int(sys.argv[1]), 0, -1):
    value *= n
digits: list[str] = []
while value:
    digits.append(str(value % 10))
    value //= 10
print("".join(reversed(digits)))
