"""Time the sliding table beside plain numpy, and print the Speed page's tables of long schemes."""

from run import duration, measure, table

SEARCHES = [(64, 0.05, 0.3), (64, 0.01, 0.1), (256, 0.05, 0.3), (256, 0.01, 0.1), (256, 0.05, 0.42)]
SIZES = [(435, 10_000), (4350, 10_000), (435, 100_000)]  # the length, and the samples


def one_pass():
    ours, plain = (measure("sliding_pass", program) for program in ("ours", "numpy"))
    if abs(ours["answer"] / plain["answer"] - 1) > 1e-9:
        raise SystemExit(f"our pass gives {ours['answer']}, and numpy's {plain['answer']}")
    ratio = f"{plain['seconds'] / ours['seconds']:.0f}×"
    yield [duration(ours["seconds"]), duration(plain["seconds"]), ratio]


def growth():
    runs = [measure("sampled_scheme", *size) for size in SIZES]
    for (n, samples), run in zip(SIZES, runs, strict=True):
        cost = [duration(run["seconds"]), f"{run['seconds'] / runs[0]['seconds']:.1f}×"]
        yield [f"{n:,}", f"{samples:,}", *cost, f"{run['megabytes']:.0f} MB"]


def search(case: tuple[int, float, float]) -> list[object]:
    run = measure("long_scheme_search", *case)
    return [*case, f"{run['answer']:,}", duration(run["seconds"])]


def main() -> None:
    headings = ["dhtlib", "plain numpy", "ratio"]
    table("A pass at n = 435 and width 12, for each word on one core", headings, one_pass())
    headings = ["n", "samples", "time", "over the first", "peak"]
    table("A sampled likelihood rule at width 12", headings, growth())
    headings = ["bits", "p₀", "p₁", "length found", "time"]
    table("The search for a long scheme", headings, map(search, SEARCHES))


if __name__ == "__main__":
    main()
