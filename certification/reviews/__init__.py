"""The review of reports and designs, and the decisions on them."""
