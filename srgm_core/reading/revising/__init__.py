"""A file that has been read: carried over to a newer export, or cut down to what is in use."""
