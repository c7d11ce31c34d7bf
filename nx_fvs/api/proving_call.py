"""A call that also writes a proof. The engines find the set, and then the proof is searched for."""

from __future__ import annotations

import time
from dataclasses import replace
from fractions import Fraction
from typing import IO

from nx_fvs.api.call import BaseCall
from nx_fvs.api.proofs import checked_path, in_plain_terms, is_proven
from nx_fvs.api.translation import relative_gap
from nx_fvs.result import SomeResult

_SET_SHARE = 0.5  # of the time limit
_PROOF_SHARE = 0.92  # of what is then left; the rest is for writing the file


class ProvingCall(BaseCall[SomeResult]):
    """The result has the bound of the proof, even if the engines know a better one."""

    _file: IO[bytes]
    _unproven: SomeResult | None = None

    def run(self) -> SomeResult:
        from nx_fvs.proofs.steps import proof_file

        self._max_gap /= 2  # The set and the proof may each fall short.
        try:
            with proof_file(checked_path("proof", self._arguments.proof)) as self._file:
                return BaseCall.run(self)
        except (OSError, MemoryError) as error:
            if self._unproven is not None:  # The set may have taken hours to find.
                error.result = self._unproven  # type: ignore[union-attr]
            raise
        except KeyboardInterrupt as interrupt:
            interrupt.add_note("before the proof was written")
            raise

    def _best_result(self) -> SomeResult:
        from nx_fvs.proofs.parts import Demands
        from nx_fvs.proofs.statement import Statement
        from nx_fvs.proofs.writer import write_proof

        control, translation = self._control, self._translation
        statement = Statement(*in_plain_terms(self._G, translation))
        self._file.write(statement.opening().encode())
        with control.within(_SET_SHARE):
            result = self._unproven = BaseCall._best_result(self)
        costs, scale = translation.costs, translation.scale
        demands = Demands(
            replace(self._settings, workers=1, relaxer=None),
            translation.piece_gap(self._max_gap),
            costs.integral,
            Fraction(scale.unit * statement.scale) if scale.exact else None,
        )
        whole = translation.check((self._finish or self._search).best)[1]
        control.on_poll = lambda: self._reporter.update(self._standing, self._snapshot)
        with control.within(_PROOF_SHARE):
            proven = write_proof(self._file, statement, whole, demands, control)
        bound, weight = statement.amount(proven.bound), statement.amount(proven.weight)
        optimal = is_proven(translation, weight, bound)
        return replace(
            result,
            lower_bound=result.weight if optimal else costs.plain_bound(bound),
            gap=0.0 if optimal else relative_gap(weight, bound),
            optimal=optimal,
            seconds=time.perf_counter() - self._began,
            proved_by=tuple(sorted(proven.by)),
        )
