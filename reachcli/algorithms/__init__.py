"""One module per question: check the arguments, pick a method, return arrays."""
