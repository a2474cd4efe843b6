"""How a descent runs: a direction rule and a step rule, repeated until a test stops them."""
