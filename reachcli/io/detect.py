"""Tell a source's format from its first bytes, or else from its name."""

from __future__ import annotations

from . import unsupported
from .files.source import Source
from .options import Options
from .registry import BY_NAME, FORMATS, Format, input_format
from .tables.guess.literal import CSV_HEADERS, has_quoted_first_label
from .tables.sample import Opening, Sample


def detect(source: Source, options: Options) -> tuple[Format, Sample]:
    """The format, and the start of the source. Text is UTF-8 from here on."""
    sample = Sample(source)
    format = input_format(options.format) or _binary_format(sample)
    if format and format.binary:
        if format.name != "xlsx":  # which has rows to skip
            options.refuse(format.name, "skip")
        return format, sample
    source.decode(options.encoding)
    source.skip_lines(options.skip or 0)
    sample = Sample(source)
    return format or _text_format(sample, options), sample


def _binary_format(sample: Sample) -> Format | None:
    start = sample.text
    if not unsupported.is_workbook(start, sample.name):
        unsupported.refuse_signature(start, sample.name)
    for format in FORMATS:
        # A file that ends within the magic is a cut one, unless it may be text.
        cut = not start.isascii() if start else sample.name.endswith(format.suffixes[:1])
        if format.binary and (
            start.startswith(format.magic) or (cut and format.magic.startswith(start))
        ):
            return format
    return None


def _text_format(sample: Sample, options: Options) -> Format:
    sample.reach_table(options.table_comments)
    if has_quoted_first_label(sample, options):
        return BY_NAME["edges"]
    if not sample.text.startswith(CSV_HEADERS):
        unsupported.refuse_binary(sample)
    opening = Opening(sample, options.table_comments)
    table_options = "delimiter", "header", "columns"
    opening.table_options = {name for name in table_options if getattr(options, name) is not None}
    for format in FORMATS:
        if _has_clue(format, opening) and format.module.recognise(opening):
            return format
    unsupported.refuse_language(opening)
    unsupported.refuse_near_table(opening, chosen=options.columns is not None)
    for format in FORMATS:
        if format.by_suffix and opening.name.endswith(format.suffixes):
            return format
    unsupported.refuse_outline(opening)
    return BY_NAME["edges"]


def _has_clue(format: Format, opening: Opening) -> bool:
    """Whether it is worth loading the format's module to ask it."""
    if format.clue:
        return format.clue(opening)
    return bool(format.starts or format.mentions) and (
        opening.name.endswith(format.suffixes)
        or opening.data[:256].lower().startswith(format.starts)
        or any(word in opening.sample.text.lower() for word in format.mentions)
    )
