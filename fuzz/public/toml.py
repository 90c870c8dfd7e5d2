"""Python's tomllib, in the batch protocol."""

import sys
import tomllib

while line := sys.stdin.buffer.readline():
    try:
        tomllib.loads(sys.stdin.buffer.read(int(line)).decode())
        print("accept", flush=True)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        print(error, "reject", sep="\n", flush=True)
