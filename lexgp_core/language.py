"""Every sentence that a user reads passes through here."""


def _(message: str, /, **values: object) -> str:
    """A message with its {placeholders} filled."""
    return message.format(**values)


def plural(one: str, many: str, count: int, /, **values: object) -> str:
    """The form of a message that suits {count}."""
    return (one if count == 1 else many).format(count=f"{count:,}", **values)


def N_(message: str) -> str:
    """Marks a message that is kept in a constant, and passed to `_` when it is shown."""
    return message
