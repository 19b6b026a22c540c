"""Results as Markdown tables."""


def row(*cells):
    texts = [f"{cell:.3g}" if isinstance(cell, float) and cell < 1000 else cell for cell in cells]
    print(
        "|",
        " | ".join(f"{t:,.0f}" if isinstance(t, float) else str(t) for t in texts),
        "|",
        flush=True,
    )


def heading(*names):
    row(*names)
    row(*["---"] * len(names))
