"""Cells that code a heading, counted in two conditions. What became of their ring of headings?"""

import matplotlib.pyplot as plt

import eigenflow as ef

before, after = ef.datasets.tuned_cells()
result = ef.analyze(before, after)
print(result)

figure, panels = plt.subplot_mosaic("bpc;apc", figsize=(12, 4.4), layout="constrained")
for name, counts, label in (("b", before, "before"), ("a", after, "after")):
    panels[name].imshow(counts[:150].T, cmap="gray_r", vmax=15, aspect="auto", interpolation="none")
    panels[name].set_ylabel(f"cell, {label}")
panels["b"].set(title=f"Spike counts of {before.shape[1]} cells", xticks=[])
panels["a"].set_xlabel(f"row (the first 150 of {len(before):,})")

ring, curve = ef.plot.phases(result, ax=[panels["p"], panels["c"]])
ring.set_title("The rows, by phase")
curve.set(xlabel="phase before", ylabel="phase after")
figure.suptitle(result.summary().splitlines()[0], size=15)
figure.savefig("neurons.png", dpi=90)
