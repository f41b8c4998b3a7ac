"""Run ``check_records``, and print its seconds, without the start of the process, and its peak memory."""

import os
import sys
import time

import django
from django.core.management import call_command, load_command_class

from benchmarks.memory import peak_mb

if __name__ == "__main__":
    django.setup()
    command, started = load_command_class("certification.operations", "check_records"), time.perf_counter()
    call_command(command, stdout=sys.stderr)
    print(time.perf_counter() - started, peak_mb(os.getpid()))
