"""The sample building, and the library that builds it and the tests' models."""
