"""The release's number. The package's metadata takes it from here."""

VERSION = "1.2.0"
