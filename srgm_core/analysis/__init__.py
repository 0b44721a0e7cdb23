"""An analysis: a data set with the user's settings. It can be assessed, saved, and updated with a newer export."""
