"""Changes of regime: events that the user marks, the phases between them, and the search for an unmarked change."""
