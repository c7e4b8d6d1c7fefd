"""An agenda item made from commands rather than from offers."""

from collections.abc import Mapping

from robot.service.jury.agenda import Item as CurrentItem


class _AnyItem(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, CurrentItem)


class Item(CurrentItem, metaclass=_AnyItem):
    _commands: tuple[str, ...]

    def __init__(
        self, kind: str, commands: tuple[str, ...], facts: Mapping[str, object] | None = None
    ) -> None:
        super().__init__(kind, (), facts or {})
        object.__setattr__(self, "_commands", commands)

    @property
    def commands(self) -> tuple[str, ...]:
        return self._commands
