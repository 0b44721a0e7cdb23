"""Settings, charts and wording that the views share."""
