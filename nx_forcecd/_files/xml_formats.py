"""Read GraphML and GEXF with NetworkX.

Its readers lose nested nodes and edges that share an id, refuse mixed directions and newer
namespaces, and know no lines. So they get a flat, checked copy in which every value is a string.
"""

import io
import re
from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

import networkx as nx
import numpy as np

from .errors import shown
from .graph_file import GraphFile, Hints, choose_names, choose_weight
from .numerals import is_numeral, read_numerals
from .xml_tree import Document, parse_xml

_INTERNAL = ("id", "networkx_key")


class _Parts(NamedTuple):
    graph: Element
    nodes: list[Element]
    edges: list[Element]


def read_graphml(text: str, hints: Hints, notes: list[str]) -> GraphFile:
    """Read GraphML. Nodes are named by id, unless a program made the ids up."""
    document = parse_xml(text)
    parts = _checked_parts(document, "graphml", notes)
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    keys = {key.get("id", ""): key for key in document.root.iter("key")}
    for key_id in dict.fromkeys(data.get("key", "") for data in parts.graph.iter("data")):
        keys.setdefault(key_id, Element("key"))
    keys.setdefault("label", Element("key"))
    titles = {key_id: key.get("attr.name", key_id) for key_id, key in keys.items()}
    for key_id, title in titles.items():
        # NetworkX would take an edge's "key" for its identity.
        safe = "key " if title == "key" else title
        SubElement(root, "key", {"id": key_id, "attr.name": safe, "attr.type": "string"})
    graph = SubElement(root, "graph", edgedefault="directed")
    for element in parts.nodes + parts.edges:
        copy = _copied(element, graph)
        if drawn := element.findtext("data//NodeLabel"):  # Where yEd keeps a node's name.
            SubElement(copy, "data", key="label").text = drawn.strip()
        copy.extend(data for data in element.iterfind("data") if len(data) == 0)
    G = nx.parse_graphml(tostring(root, encoding="unicode"), force_multigraph=True)

    defaults = {
        titles[key_id]: key.findtext("default")
        for key_id, key in keys.items()
        if key.get("for") == "edge" and key.findtext("default")
    }
    made_up = all(re.fullmatch(r"n\d+(::n\d+)*", node) for node in G)
    usual = ("name", "label") if made_up else ()
    return _graph_file(G, document, parts, defaults, usual, hints, notes)


def read_gexf(text: str, hints: Hints, notes: list[str]) -> GraphFile:
    """Read GEXF. Nodes are named by id, and time is ignored."""
    document = parse_xml(text)
    parts = _checked_parts(document, "gexf", notes)
    root = Element("gexf", xmlns="http://www.gexf.net/1.2draft", version="1.2")
    graph = SubElement(root, "graph", defaultedgetype="directed")
    defaults = {}
    for kind, elements in (("node", parts.nodes), ("edge", parts.edges)):
        declared = parts.graph.findall(f"attributes[@class='{kind}']/attribute")
        titles = {a.get("id", ""): a.get("title", a.get("id", "")) for a in declared}
        if kind == "edge":
            defaults = {titles[a.get("id", "")]: a.findtext("default") for a in declared}
        group = SubElement(graph, f"{kind}s")
        for element in elements:
            copy = _copied(element, group)
            if "label" in element.attrib:
                copy.set("label", element.attrib["label"])
            values = SubElement(copy, "attvalues")
            for value in element.iterfind("attvalues/attvalue"):
                key = value.get("for", value.get("id", ""))
                titles.setdefault(key, key)
                SubElement(values, "attvalue", {"for": key, "value": value.get("value", "")})
        attributes = SubElement(graph, "attributes", {"class": kind})
        for key, title in titles.items():
            safe = f"{title} " if title in (*_INTERNAL, "key") else title
            SubElement(attributes, "attribute", id=key, title=safe, type="string")
    if parts.graph.get("mode") == "dynamic":
        notes.append("The graph changes over time. All times were taken together.")
    G = nx.read_gexf(io.BytesIO(tostring(root)), version="1.2draft")
    return _graph_file(G, document, parts, defaults, (), hints, notes)


def _checked_parts(document: Document, kind: str, notes: list[str]) -> _Parts:
    """Find the nodes and edges at any depth, and number the edges in their ``id``."""
    graphs = document.root.findall("graph")
    if document.root.tag != kind or not graphs:
        raise document.fault(f"Expected a <graph> inside <{kind}>.", document.root)
    if len(graphs) > 1:
        raise document.fault("A second graph starts here. Give each its own file.", graphs[1])
    graph = graphs[0]
    for hyperedge in graph.iter("hyperedge"):
        raise document.fault("Hyperedges are not read.", hyperedge)
    parts = _Parts(graph, list(graph.iter("node")), list(graph.iter("edge")))
    ids = set()
    for node in parts.nodes:
        if "id" not in node.attrib:
            raise document.fault("The node has no id.", node)
        if node.attrib["id"] in ids:
            raise document.fault(f"A second node has the id {shown(node.attrib['id'])}.", node)
        ids.add(node.attrib["id"])
    strangers = set()
    for number, edge in enumerate(parts.edges):
        edge.set("id", str(number))
        for end in ("source", "target"):
            if end not in edge.attrib:
                raise document.fault(f"The edge has no {end}.", edge)
            if edge.attrib[end] not in ids and ids:
                raise document.fault(f"No node has the id {shown(edge.attrib[end])}.", edge)
            if not ids:
                strangers.add(edge.attrib[end])
    if strangers:
        notes.append("The file declares no nodes, so they were taken from the edges.")
    return parts


def _copied(element: Element, parent: Element) -> Element:
    kept = ("id", "source", "target") if element.tag == "edge" else ("id",)
    return SubElement(parent, element.tag, {name: element.attrib[name] for name in kept})


def _graph_file(
    G: Any,
    document: Document,
    parts: _Parts,
    edge_defaults: dict[str, str | None],
    usual_names: Sequence[str],
    hints: Hints,
    notes: list[str],
) -> GraphFile:
    ids = list(G)
    attributes = _columns([data for _, data in G.nodes(data=True)], {})
    names = choose_names(ids, attributes, usual_names, hints, notes)
    if hints.names is None and names is ids and attributes.get("label", ids) != ids:
        notes.append("Nodes are named by id. --names label would use their labels.")

    if G.is_multigraph():
        by_number = {int(d.get("id", key)): d for _, _, key, d in G.edges(keys=True, data=True)}
    else:
        by_number = {int(data["id"]): data for _, _, data in G.edges(data=True)}
    records = [by_number[number] for number in range(len(parts.edges))]
    for record, edge in zip(records, parts.edges, strict=True):
        if "weight" in edge.attrib:
            record["weight"] = edge.attrib["weight"]
    columns = _columns(records, edge_defaults)
    weight = choose_weight(
        columns, lambda name: any(map(is_numeral, filter(None, columns[name]))), hints, notes
    )
    weights = None
    if weight is not None:
        weights = read_numerals(
            columns[weight], lambda i: document.lines[parts.edges[i]], hints.decimal, notes
        )
    position = {node: i for i, node in enumerate(ids)}
    sources, targets = (
        np.array([position[edge.attrib[end]] for edge in parts.edges], dtype=np.int32)
        for end in ("source", "target")
    )
    return GraphFile(names, sources, targets, weights, attributes)


def _columns(
    records: list[dict[str, Any]], defaults: dict[str, str | None]
) -> dict[str, list[Any]]:
    """Turn a dictionary per node or edge into a list per attribute, with None for a gap."""
    names = dict.fromkeys(name for record in records for name in record if name not in _INTERNAL)
    columns = {name: [data.get(name) or defaults.get(name) for data in records] for name in names}
    return {name.strip(): column for name, column in columns.items() if any(column)}
