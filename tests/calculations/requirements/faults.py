def faults(answer):
    """The clauses that are broken. An assessment is acceptable exactly when there are none."""
    clauses = [finding.clause for finding in answer.findings if finding.severity == "error"]
    if hasattr(answer, "acceptable"):
        assert answer.acceptable is (not clauses)
    return clauses
