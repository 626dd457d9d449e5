"""The pictures of the comparison of collectors."""

from pathlib import Path

from matplotlib.colors import LogNorm

from .comparison_data import HEAPS, SERVER, Comparison
from .figures import digits, microseconds
from .pictures import label_plainly, panels, save

HEAP_MARKS = {"2x": "v", "3x": "o", "5x": "s"}


def draw_main(data: Comparison, file: Path) -> None:
    figure, (left, right) = panels(1, 2, 3.9, sharey=True)
    order = sorted(data.collectors, key=lambda name: data.mean_cost(name, "5x") or float("inf"))
    for row, name in enumerate(order):
        times = {heap: data.mean_cost(name, heap) for heap in HEAPS}
        servers = {heap: data.run(name, SERVER, heap) for heap in HEAPS}
        latencies = {heap: microseconds(run["latency.p99_cycles"]) if run.ok else None for heap, run in servers.items()}
        for axes, values in ((left, times), (right, latencies)):
            known = {heap: value for heap, value in values.items() if value}
            colour = data.collectors[name].colour
            axes.plot(list(known.values()), [row] * len(known), color=colour, linewidth=1)
            for heap, value in known.items():
                axes.plot(
                    value, row, HEAP_MARKS[heap], color=colour, markerfacecolor=colour if heap == "3x" else "none"
                )

    for axes in (left, right):
        axes.set_xscale("log")
        axes.grid(axis="x", color="#dddddd")
        axes.axhspan(order.index("maxwell") - 0.45, order.index("maxwell") + 0.45, color="#fbeee5", zorder=0)
    left.set(title="Flat out: run time", xlabel="relative to no collector (geometric mean)")
    right.set(title="Steady server: 99th-percentile latency", xlabel="µs")
    left.set_xlim(left=1)
    label_plainly(left.xaxis, [1, 2, 3, 5, 10, 20])
    label_plainly(right.xaxis)
    left.set_yticks(range(len(order)), order)
    left.invert_yaxis()
    for heap, mark in HEAP_MARKS.items():
        left.plot([], [], mark, color="black", markerfacecolor="black" if heap == "3x" else "none", label=heap)
    left.legend(title="heap / live size", loc="upper right")
    figure.supxlabel("Left is better. A mark is missing where some workload ran out of memory.", fontsize=9)
    save(figure, file)


def draw_every_run(data: Comparison, file: Path) -> None:
    figure, all_axes = panels(len(HEAPS), 1, 8)
    for axes, heap in zip(all_axes, HEAPS):
        costs = [[float("nan")] * len(data.programs) for _ in data.collectors]
        for row, name in enumerate(data.collectors):
            for column, program in enumerate(data.programs):
                run = data.run(name, program, heap)
                text = run.cells["status"].replace("_", " ")
                if run.ok:
                    costs[row][column] = data.cost(run, program)
                    text = f"{digits(costs[row][column])} ({run['gc.collections.old']:.0f})"
                colour = "white" if costs[row][column] > 12 else "black"
                axes.text(column, row, text, ha="center", va="center", fontsize=7.5, color=colour)
        axes.imshow(costs, cmap="Blues", norm=LogNorm(0.9, 50), aspect="auto")
        axes.set_xticks(
            range(len(data.programs)), [f"{name} p99" if name == SERVER else name for name in data.programs]
        )
        axes.set_yticks(range(len(data.collectors)), list(data.collectors))
        axes.tick_params(length=0, labelsize=8)
        axes.set_title(f"Heap of {heap}: time relative to no collector, and in brackets the old collections")
    save(figure, file)
