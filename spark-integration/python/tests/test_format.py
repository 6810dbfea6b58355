"""A reader written from docs/model-format.md alone scores the golden models."""

import base64
import csv
import io
import json
import math
import struct
from datetime import datetime, timezone
from itertools import accumulate
from pathlib import Path

import pytest

GOLDEN = Path(__file__).resolve().parents[2] / "src/test/golden"
LINKS = {
    "identity": lambda margins: margins,
    "logistic": lambda margins: [1 / (1 + math.exp(-margins[0]))],
    "exp": lambda margins: [math.exp(margin) for margin in margins],
    "step": lambda margins: [float(margins[0] > 0)],
    "softmax": lambda margins: [math.exp(m) / sum(map(math.exp, margins)) for m in margins],
    "sorted": sorted,
    "normal": lambda margins: [margins[0], math.exp(margins[1])],
}


def decode(schema, row):
    """None is missing."""
    raw, decoded = [], []
    for feature in schema["features"]:
        categorical = feature["type"] in ("text", "code")
        if "factors" in feature:
            parts = [raw[factor] for factor in feature["factors"]]
            value = None if None in parts else ":".join(parts) if categorical else math.prod(parts)
        elif not (value := row[feature["name"]] or None) or categorical:
            pass
        elif feature["type"] == "time":
            value = datetime.fromisoformat(value).replace(tzinfo=timezone.utc).timestamp()
        else:
            value = None if float(value) == float(schema["missing"]) else float(value)
        raw.append(value)
        if categorical and value is not None:
            known = feature["categories"]
            value = known.index(value) if value in known else feature.get("other")
        decoded.append(value)
    return decoded


def goes_left(node, value):
    if value is None:
        return node["default_left"]
    if "threshold" in node:
        return value < float(node["threshold"])
    listed = value in node["categories"] or value < node.get("categories_below", 0)
    return listed == node.get("listed_left", True)


def compact(data):
    """A compact file of plain trees."""
    stream, thresholds = io.BytesIO(data[8:]), []

    def whole():
        [byte] = stream.read(1)
        return byte if byte < 128 else byte - 128 + 128 * whole()

    def double():
        return struct.unpack(">d", stream.read(8))[0]

    def node():
        [flags] = stream.read(1)
        own = {"value": double(), "cover": whole(), "default_left": bool(flags & 2)}
        if flags & 1:
            own.update(left=whole(), gain=double(), feature=whole())
        if flags & 4:
            own.update(categories_below=whole(), listed_left=bool(flags & 8))
            own["categories"] = list(accumulate(whole() for _ in range(whole())))
        elif flags & 1:
            at = whole()
            thresholds.extend([double()] if at == len(thresholds) else [])
            own["threshold"] = thresholds[at]
        return own

    def tree():
        own = {"round": whole(), "output": whole()}
        [own["weight"]] = struct.unpack(">d", whole().to_bytes(8, "little"))
        return {**own, "nodes": [node() for _ in range(whole())]}

    head = json.loads(stream.read(whole()))
    return {**head, "trees": [tree() for _ in range(whole())]}


def score(model, row):
    if groups := model.get("groups"):
        group = row[model["schema"]["features"][groups["feature"]]["name"]]
        if group in groups["models"]:
            return score(compact(base64.b64decode(groups["models"][group])), row)
    values = decode(model["schema"], row)
    start = float(row.get(model["schema"].get("base_margin_column"), 0))
    margins = [base + start for base in model["base_margins"]]
    for tree in model["trees"]:
        node = tree["nodes"][0]
        while "feature" in node:
            node = tree["nodes"][node["left"] + (not goes_left(node, values[node["feature"]]))]
        leaf = enumerate(node["values"]) if "values" in node else [(tree["output"], node["value"])]
        for output, value in leaf:
            margins[output] += tree["weight"] * value
    for term in model.get("terms", []):
        number = values[term["number"]] if "number" in term else 1
        if "categorical" not in term or values[term["categorical"]] == term["category"]:
            margins = [m + c * (number or 0) for m, c in zip(margins, term["coefficients"])]
    scores = LINKS[model["link"]](margins)
    return scores + intervals(model["coverage"], values, scores) if "coverage" in model else scores


def intervals(coverage, values, scores):
    inputs = [values[feature] for feature in coverage["features"]] + scores
    names = [feature["name"] for feature in coverage["spread"]["schema"]["features"]]
    row = {name: "" if value is None else str(value) for name, value in zip(names, inputs)}
    return [
        max(float(own["least"]), min(float(own["most"]), scores[own["output"]] + own[side] * size))
        for own, size in zip(coverage["bounds"], score(coverage["spread"], row))
        for side in ("lower", "upper")
    ]


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


# A model with rows of its own tests how text is read, which is another page's subject.
MODELS = [path for path in GOLDEN.glob("*/models/*.json") if not path.with_suffix(".rows").exists()]


@pytest.mark.parametrize("path", sorted(MODELS), ids=lambda path: path.stem)
def test_the_page_is_enough_to_score(path):
    model = json.loads(path.read_text())
    for row, stored in zip(table(GOLDEN / "rows.csv"), table(path.with_suffix(".csv"))):
        last = [{"no": "0", "yes": "1"}.get(cell, cell) for cell in stored.values()]
        scores = score(model, row)
        assert scores == pytest.approx([float(cell) for cell in last[-len(scores) :]], abs=1e-12)
