"""Change points: testing one that the user marks, searching for an unmarked one, and the phases between them."""
