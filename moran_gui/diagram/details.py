"""The parts of pictures and charts that a lesson can hold back until it has taught them."""

from enum import StrEnum


class Detail(StrEnum):
    LEGEND = "legend"
    SENTENCE = "sentence"
    TIMES = "times"
    COUNTER = "counter"
    WEIGHTS = "weights"
    DEFINING = "defining"
    EXTERNAL = "external"
    TARGETS = "targets"
    LEDGER = "ledger"
    LINE_COUNT = "line-count"
    IMMUNE = "immune"
    ANCESTOR = "ancestor"
    HAPLOTYPES = "haplotypes"
    SPECTRUM = "spectrum"
    LAW = "law"
    INTERVALS = "intervals"
    LIMIT = "limit"
    EXPLANATION = "explanation"


# Those of every view, and of charts. A view lists any others in its `details`.
COMMON_DETAILS = (Detail.LEGEND, Detail.SENTENCE, Detail.TIMES, Detail.WEIGHTS)
CHART_DETAILS = (Detail.ANCESTOR, Detail.LAW, Detail.INTERVALS, Detail.LIMIT, Detail.EXPLANATION)

DETAIL_WORDS = {
    Detail.LEGEND: "the legend",
    Detail.SENTENCE: "the sentence under the picture",
    Detail.TIMES: "times, and not the arrows' numbers",
    Detail.COUNTER: "the counter over the lines",
    Detail.WEIGHTS: "the marks 1+s",
    Detail.DEFINING: "defining events or first takeovers, dashed",
    Detail.EXTERNAL: "external pairs, dotted",
    Detail.TARGETS: "targets and Y",
    Detail.LEDGER: "the ledger",
    Detail.LINE_COUNT: "the graph's count of lines",
    Detail.IMMUNE: "the immune line's band",
    Detail.ANCESTOR: "the ancestor's curve against u",
    Detail.HAPLOTYPES: "the table of haplotypes",
    Detail.SPECTRUM: "the sample's spectrum",
    Detail.LAW: "a chart's exact values",
    Detail.INTERVALS: "a chart's intervals and verdict",
    Detail.LIMIT: "the diffusion limit, such as Kimura's curve",
    Detail.EXPLANATION: "a chart's sentence and formula, and full headings",
}
