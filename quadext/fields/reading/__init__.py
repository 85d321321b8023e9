"""Expression trees as elements, for any field. Each ground brings its own `Evaluator`."""
