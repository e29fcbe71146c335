"""Published examples, recomputed, as evidence that silcase works on the machine at hand."""
