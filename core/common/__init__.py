"""What the whole model uses: messages, records, arrays, compiling and safe files.

Nothing here knows about wind or money.
"""

from typing import TYPE_CHECKING

from .lazy_imports import import_on_first_use

if TYPE_CHECKING:
    from .arrays import Flags, Floats
    from .compiled import thread_count
    from .files import atomic_write, remove_abandoned_temporaries, require_writable
    from .format_versions import stated_version
    from .html_fragments import html_block, html_heading, html_sentence, html_table
    from .memo import lazy, remember
    from .messages import InputError, Message, Progress, no_progress
    from .records import ByName, Record, unknown_key, without_repeats
else:
    __getattr__ = import_on_first_use(__name__, __file__)
