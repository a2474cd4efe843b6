"""The built-in problems and templates, as TOML."""
