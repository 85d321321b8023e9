"""One run of the command: its exit statuses, and how it ends when something goes wrong."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from quadext import errors, limits
from quadext.cli import arguments, inputs, messages, output
from quadext.cli.interrupts import stopping_at_once
from quadext.cli.progress import progress_line
from quadext.formats.files import check_writable, write_file
from quadext.scheduling import scheduled

NO_ANSWER = 1
BAD_INPUT = 2
OWN_FAULT = 70
PIPE_CLOSED = 141

_MATHEMATICAL = (
    errors.SingularMatrixError,
    errors.InconsistentSystemError,
    errors.DivisionByZeroError,
    errors.NotAFieldError,
    errors.NotASquareError,
)


def exit_status(argv: Sequence[str]) -> int:
    try:
        try:
            with messages.warnings_as_lines():
                _run(argv)
        except SystemExit as stop:  # argparse has printed the help or the version.
            output.to_standard_output("")
            return int(stop.code or 0)
    except BrokenPipeError:
        return PIPE_CLOSED
    except errors.QuadextError as error:
        return _fail(str(error), NO_ANSWER if isinstance(error, _MATHEMATICAL) else BAD_INPUT)
    except MemoryError:
        return _fail("There is not enough memory for this input.", BAD_INPUT)
    except Exception as error:
        if os.environ.get("QUADEXT_TRACEBACK"):
            raise
        return _fail(
            f"This is a fault in quadext: {type(error).__name__}: {error}\n"
            "Run again with QUADEXT_TRACEBACK=1 for the details to report.",
            OWN_FAULT,
        )
    return 0


def _run(argv: Sequence[str]) -> None:
    options = arguments.parse(argv)
    if options.output is not None:
        check_writable(options.output)
    with stopping_at_once(), _limits_set(dict(options.limit)):
        # Typing a matrix is not work, so the clock starts only once it has come.
        options.piped = inputs.standard_input(options.operands)
        with progress_line(options.command, options.quiet) as progress, scheduled(None, progress):
            answer = options.run(options)
    if options.output is None:
        output.to_standard_output(answer.text + "\n")
    else:
        write_file(options.output, answer.text + "\n")
    for note in () if options.quiet else filter(None, [answer.note, *options.notes]):
        messages.say(note)
    if answer.error is not None:
        raise answer.error


def _fail(message: str, status: int) -> int:
    messages.say(f"quadext: {message}")
    return status


@contextmanager
def _limits_set(values: Mapping[str, int]) -> Iterator[None]:
    before = {name: getattr(limits, name) for name in values}
    vars(limits).update(values)
    try:
        yield
    finally:
        vars(limits).update(before)
