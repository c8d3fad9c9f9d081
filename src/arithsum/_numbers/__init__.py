"""Numbers that prove their digits: balls, exact sums of logs, and directed rounding."""
