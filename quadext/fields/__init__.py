"""The field contract, the ground fields, extension steps and their elements."""
