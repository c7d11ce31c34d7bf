"""The memory of one call, and what each of its searches holds of it. C does the counting."""

from __future__ import annotations

import threading
import weakref
from collections import Counter
from typing import Any, Protocol

from nx_fvs.native._core import ffi
from nx_fvs.native.system import bytes_left

_FREED = 2**22
"""The heap usually has this many bytes to reuse, even if no more can be mapped."""


class Holder(Protocol):
    def give_way(self, wanted: float) -> None:
        """Let go of memory, and take none until there is room for more than ``wanted`` bytes."""


class Refused(MemoryError):
    """An allocation would have exceeded the cap, and brought the search to ``wanted`` bytes."""

    def __init__(self, wanted: int) -> None:
        super().__init__(wanted)
        self.wanted = wanted

    def __str__(self) -> str:
        return f"the memory cap has no room for a search of {self.wanted:,} bytes"


class Budget:
    """The memory cap of one call, shared by its threads. A pickled copy starts with none in use."""

    def __init__(self, memory: int) -> None:
        # Python copes badly with a full address space, so a part of it is left over.
        self.cap = int(min(memory, max(0.75 * bytes_left(), _FREED)))
        self.c = ffi.new("Budget *", (self.cap,))
        self._accounts: weakref.WeakKeyDictionary[Account, weakref.ref[Holder]]
        self._accounts = weakref.WeakKeyDictionary()
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Budget, (self.cap,)

    @property
    def room(self) -> int:
        return self.cap - int(self.c.used)

    def account(self, holder: Holder | None = None, *, is_essential: bool = False) -> Account:
        """An essential account is counted, but never refused, and never asked to give way."""
        account = Account(self, is_essential)
        if holder is not None and not is_essential:
            with self._lock:
                self._accounts[account] = weakref.ref(holder)
        return account

    def holdings(self) -> Counter[Holder]:
        """The bytes that each holder could give back."""
        held: Counter[Holder] = Counter()
        with self._lock:
            for account, reference in self._accounts.items():
                if (holder := reference()) is not None:
                    held[holder] += account.c.held
        return held


class Account:
    """The memory of one C object. Its blocks point to this account, which must outlive them."""

    def __init__(self, budget: Budget, is_essential: bool) -> None:
        self._budget = budget
        self.c = ffi.new("Account *", (budget.c, is_essential))

    def owning(self, pointer: Any, free: Any) -> Any:
        """``pointer``, freed with its last reference. That keeps this account alive until then."""
        return ffi.gc(pointer, lambda pointer, _=self: free(pointer))

    def check(self) -> None:
        """Raise if an allocation was refused. Whatever C has returned since is then discarded."""
        if self.c.refused:
            raise Refused(self.c.refused)
