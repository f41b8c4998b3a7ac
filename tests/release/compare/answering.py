"""``python answering.py TREE CASES`` prints the answers of that tree, one JSON line a case.

This file runs against old trees too, so it uses only what the first release made public.
"""

import contextlib
import io
import json
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path


def built(value):
    """The value that ``cases.call`` describes."""
    if isinstance(value, list):
        return tuple(built(item) for item in value)
    if not isinstance(value, dict):
        return value
    module, _, path = value["call"].partition(":")
    target = import_module(module)
    for name in path.split("."):
        target = getattr(target, name)
    return target(*built(value["args"]), **{name: built(item) for name, item in value["kwargs"].items()})


def plain(value):
    from calculations.evaluation.records import to_json

    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    return value.tolist() if hasattr(value, "tolist") else to_json(value)


def answer_call(question):
    from calculations.errors import Refusal

    try:
        value = built(question)
    except Refusal as refusal:
        return {"refusal": refusal.problems}
    answer = {name: plain(getattr(value, name)) for name in question.get("read", ())}
    return answer or {"value": plain(value)}


def answer_command(question):
    for name, content in question["files"].items():
        Path(name).write_text(content, encoding="utf-8")
    printed = io.StringIO()
    messages = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(messages):
        status = import_module(f"portal.commands.{question['command']}").main([*question["arguments"], "--json"])
    lines = [json.loads(line) for line in printed.getvalue().splitlines()]
    return {"status": status, "lines": lines, "messages": messages.getvalue().splitlines()}


def answer(question):
    try:
        return answer_command(question) if "command" in question else answer_call(question)
    except Exception as error:
        return {"crash": f"{type(error).__name__}: {error}"}


def main(tree, cases):
    sys.path[0] = tree
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), Path(cases).open() as lines:
        os.environ["RELIEFCERT_HOME"] = folder
        for line in lines:
            questions = json.loads(line)["questions"]
            print(json.dumps({name: answer(question) for name, question in questions.items()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
