"""Two ways to hold today's answers against a release's. Each yields a place and a sentence for what it finds."""

_SAME = 1e-9
_MORE_IS_BETTER = ("capacity", "stamped", "value", "provided", "certified")


def differences(old, new, place=""):
    """Everything that changed, to the last digit and letter. A key that only the new answer has is no change."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}.{key}", f"was {value!r:.300}, and is gone"
            elif value != new[key] or isinstance(value, bool) != isinstance(new[key], bool):
                yield from differences(value, new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (one, other) in enumerate(zip(old, new, strict=True)):
            yield from differences(one, other, f"{place}[{index}]")
    elif repr(old) != repr(new) and (old != new or isinstance(old, bool) != isinstance(new, bool)):
        yield place, f"was {old!r:.300}, is {new!r:.300}"


def advantages(case, old, new):
    """Only what is now better for the applicant, and any new crash."""
    for name, answer in new.items():
        if "crash" in answer and "crash" not in old[name]:
            yield f".{name}", f"crashes with {answer['crash']}"
    if case["kind"] == "sheet":
        yield from _better_sheet(case, old, new)
    elif case["kind"] != "plan":
        for name in old.keys() - {"nameplate"}:
            yield from _better_answer(_result(old[name]), _result(new[name]), f".{name}")


def _result(answer):
    """What a command printed or a call returned; None if it refused."""
    if "lines" in answer:
        return next((line for line in answer["lines"] if "error" not in line), None)
    return None if "refusal" in answer or "crash" in answer else answer.get("value", answer)


def _acceptable(answer):
    result = _result(answer)
    return result if result and result["verdict"] == "acceptable" else None


def _signable(answers):
    return _acceptable(answers["evaluate"]) if answers["signing_blockers"].get("value") == [] else None


def _better_sheet(case, old, new):
    yield from _better_figures(case, _signable(old), _signable(new), ".evaluate")
    printed = _acceptable(new["command"])
    if printed and printed.get("signable", True):
        yield from _better_figures(case, _acceptable(old["command"]), printed, ".command")


def _better_figures(case, old, new, place):
    if new is None:
        return
    if old is None:
        yield place, "could not be signed as acceptable, and now can"
        return
    before = {result["label"]: result for result in old["results"]}
    for result in new["results"]:
        if result["certified"] is None:
            continue
        earlier = before.get(result["label"])
        if earlier is None or earlier["certified"] is None:
            yield place, f"now certifies {result['label']}, and did not"
            continue
        # Two log lines may cross, so they are compared at every pressure tested.
        pressures = [run["pressure_psi"] or 1 for run in new["runs"] if run["group"] == result["label"]]
        for pressure in pressures if result["exponent"] else [1]:
            was, now = (one["certified"] * pressure ** (one["exponent"] or 0) for one in (earlier, result))
            if _exceeds(was, now) if case["lower_is_better"] else _exceeds(now, was):
                yield place, f"{result['label']} was certified at {was}, and is at {now}"
                break


def _better_answer(old, new, place):
    if new is None:
        return
    if old is None:
        if not isinstance(new, dict) or False not in (new.get("acceptable"), new.get("within")):
            yield place, "was refused, and is now answered"
    elif place == ".capacity_table":
        for size, row in new.items():
            if _exceeds(row, old[size]):
                yield place, f"size {size} was rated {old[size]}, and is rated {row}"
    elif isinstance(new, dict):
        for key in _MORE_IS_BETTER:
            if key in old and _exceeds(new.get(key), old[key]):
                yield f"{place}.{key}", f"was {old[key]}, is {new[key]}"
        if "required" in old and _exceeds(old["required"], new["required"]):
            yield f"{place}.required", f"was {old['required']}, is {new['required']}"
        for key in ("acceptable", "within"):
            if new.get(key) and not old.get(key):
                yield f"{place}.{key}", "did not hold, and now does"


def _exceeds(value, other):
    if isinstance(value, list):
        return any(map(_exceeds, value, other))
    return value is not None and (other is None or value > other + _SAME * abs(other))
