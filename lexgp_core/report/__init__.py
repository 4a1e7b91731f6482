"""A result → sentences (explain), tables (exhibits), figures (charts) and files (export)."""
