"""Every figure, drawn from numbers that its caller has computed."""
