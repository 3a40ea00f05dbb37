"""Read back what an SVG of Graphviz's shows."""

from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


class Drawn:
    """`vertices` gives the classes of each text that is drawn, and `arcs` those of each pair of
    texts' names. `boxes` has the titles of the boxes, and `notes` the texts beside arcs."""

    def __init__(self, text):
        self.root = ElementTree.fromstring(text)
        self.vertices, self.arcs, self.boxes, self.notes = {}, {}, set(), {}
        for group in self.root.iter(SVG + "g"):
            kind, *classes = group.get("class", "other").split()
            shown = "\n".join(each.text for each in group.findall(SVG + "text"))
            if kind == "node":
                self.vertices[shown] = set(classes)
            elif kind == "edge":
                self.arcs[group.findtext(SVG + "title")] = set(classes)
                self.notes[group.findtext(SVG + "title")] = shown
            elif kind == "cluster":
                self.boxes.add(shown)

    def marked(self, mark):
        return {name for name, marks in (self.vertices | self.arcs).items() if mark in marks}
