"""The statistical methods. They take `FailureData` and return numbers."""
