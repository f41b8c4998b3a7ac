"""Makes the cases, has both trees answer them, and prints what differs."""

import argparse
import gzip
import hashlib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path

from tests.release import history
from tests.release.compare import judging
from tests.release.compare.designs import SECTIONS_OF
from tests.release.compare.dice import Dice
from tests.release.compare.ratings import convert_case, plan_case, rate_case
from tests.release.compare.requirements import requirements_case
from tests.release.compare.sheets import sheet_case

ANSWERING = Path(__file__).with_name("answering.py")
_METHODS = (*SECTIONS_OF, "coefficient", "production")
_OTHER_CASES = {rate_case: 2, plan_case: 8, convert_case: 10, requirements_case: 10}
"""One of these for so many sheets."""


def main(arguments):
    parser = argparse.ArgumentParser(
        description="Give the same seeded random cases to a release and to this tree. Exit status 1 if answers differ."
    )
    parser.add_argument("commit", nargs="?", default=history.RELEASE)
    parser.add_argument("--sheets", type=int, default=3000, help="how many; other kinds of case come in proportion")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-better", action="store_true", help="report only what is now better for the applicant")
    parser.add_argument("--examples", type=int, default=2, help="how many to print of each kind of difference")
    parser.add_argument("--show", metavar="CASE", help="print one case, such as sheet-17, with both answers, as JSON")
    options = parser.parse_args(arguments)
    cases = [case for case in make_cases(options.sheets, options.seed) if options.show in (None, case["name"])]
    if not cases:
        parser.error("There is no such case.")
    try:
        history.full_name(options.commit)
    except history.MissingCommit as missing:
        parser.error(str(missing))
    if options.show:
        for case, old, new in answered(cases, options.commit):
            print(json.dumps({"case": case, "release": old, "today": new}, indent=1, ensure_ascii=False))
        return 0
    counts, found = compare(cases, options.commit, no_better=options.no_better)
    _print(counts, found, options.examples)
    return int(bool(found))


def make_cases(sheets, seed):
    """A case depends on its name and the seed alone, not on how many are asked for."""
    for number in range(sheets):
        name = f"sheet-{number}"
        yield {"name": name} | sheet_case(Dice(f"{seed} {name}"), _METHODS[number % len(_METHODS)])
    for make, share in _OTHER_CASES.items():
        for number in range(sheets // share):
            name = f"{make.__name__.removesuffix('_case')}-{number}"
            yield {"name": name} | make(Dice(f"{seed} {name}"))


def compare(cases, commit, *, no_better=False, tree=history.ROOT):
    """How many cases had each outcome in the release, and the sentences for each place that differs."""
    counts = defaultdict(Counter)
    found = defaultdict(list)
    for case, old, new in answered(cases, commit, tree):
        counts[case.get("method", case["kind"])][_outcome(case, old)] += 1
        for place, sentence in judging.advantages(case, old, new) if no_better else judging.differences(old, new):
            found[case["kind"] + re.sub(r"\[\d+\]", "[]", place)].append(f"{case['name']} {place}: {sentence}")
    return counts, found


def answered(cases, commit, tree=history.ROOT):
    """Each case with the release's answers and the tree's."""
    text = "".join(json.dumps(case) + "\n" for case in cases).encode()
    digest = hashlib.sha256(text + ANSWERING.read_bytes()).hexdigest()[:16]
    cache = history.folder_of(commit) / f"answers-{digest}.gz"
    with tempfile.TemporaryDirectory(dir=cache.parent) as folder:
        path = Path(folder) / "cases.jsonl"
        path.write_bytes(text)
        with closing(_released(commit, path, cache)) as release, closing(_answers(tree, path)) as today:
            for case, old, new in zip(cases, release, today, strict=True):
                parsed = json.loads(old)
                yield case, parsed, parsed if new == old else json.loads(new)


def _released(commit, cases, cache):
    if cache.exists():
        with gzip.open(cache) as lines:
            yield from lines
        return
    partial = cases.with_name("answers.gz")
    with gzip.open(partial, "wb", compresslevel=1) as file:
        for line in _answers(history.tree_of(commit), cases):
            file.write(line)
            yield line
    partial.rename(cache)


def _answers(tree, cases):
    with subprocess.Popen([sys.executable, ANSWERING, tree, cases], stdout=subprocess.PIPE) as process:
        yield from process.stdout
    if process.returncode:
        raise RuntimeError(f"The tree in {tree} stopped answering, with exit status {process.returncode}.")


def _outcome(case, answers):
    if any("crash" in answer for answer in answers.values()):
        return "crashed"
    first = next(iter(answers.values()))
    if "refusal" in first or first.get("status") == 2:
        return "bad input"
    return first["value"]["verdict"] if case["kind"] == "sheet" else "answered"


def _print(counts, found, examples):
    for name, outcomes in counts.items():
        shares = ", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items()))
        print(f"{name:<15}{outcomes.total():>6}   {shares}")
    for place, sentences in found.items():
        print(f"\n{place}: {len(sentences)}", *sentences[:examples], sep="\n    ")
    cases = {sentence.split()[0] for sentences in found.values() for sentence in sentences}
    print(f"\nReported: {len(cases)} of {sum(outcomes.total() for outcomes in counts.values())} cases.")
