"""GPX, whole or damaged, by a tokenizer that works on every tag of a chunk at once."""
