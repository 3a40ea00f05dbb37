from xml.parsers.expat import XMLParserType

from .store import Document

class Parser:
    unbroken: int
    finished: bool
    def __init__(self, document: Document) -> None: ...
    def listen(self, reader: XMLParserType) -> None: ...
