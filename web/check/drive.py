"""Builds the modules, serves the page on loopback and uses it in Chromium."""

import functools
import itertools
import re
import subprocess
import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import modules
from browser import Tab, chromium
from modules import BUILT, WEB, Module

SCREENSHOTS = WEB / "target/screenshots"
START = {"capacity": 8, "power": 2.5, "panels": 4, "grid": 4.5, "price": 42}
# At 19:00 the house needs 4.2 kW, and this gives it 1.5 + 2.5.
TOO_LITTLE = {**START, "grid": 1.5}
# 2.7 kWh at night for 14 cents, 15.5 in the evening for 42, and 15.1 at other times for 26.
BARE_HOUSE_CENTS = Fraction("2.7") * 14 + Fraction("15.5") * 42 + Fraction("15.1") * 26


def expect(holds: object, found: object) -> None:
    if not holds:
        raise AssertionError(found)


def text(tab: Tab, element: str) -> str:
    """What the element shows, which is nothing if it is hidden."""
    return str(tab.evaluate(f"(e => e.checkVisibility() ? e.innerText : '')(document.getElementById('{element}'))"))


def shown_cents(tab: Tab) -> Fraction | None:
    """The day's cost to the nearest cent, or nothing if the house goes short."""
    verdict = text(tab, "verdict")
    if found := re.fullmatch(r"The day (costs|earns) €(\d+\.\d\d)", verdict):
        return Fraction(found[2]) * (100 if found[1] == "costs" else -100)
    expect(verdict == "The day breaks even" or verdict.endswith("kWh short"), verdict)
    return None if verdict.endswith("short") else Fraction(0)


def tooltips(tab: Tab) -> list[str]:
    return list(tab.evaluate("[...document.querySelectorAll('svg title')].map(title => title.textContent)"))


def box(tab: Tab, element: str) -> dict[str, float]:
    return dict(tab.evaluate(f"document.getElementById('{element}').getBoundingClientRect().toJSON()"))


def bars(tab: Tab, selector: str) -> list[float]:
    return list(tab.evaluate(
        f"[...document.querySelectorAll('{selector}')].map(bar => bar.getBoundingClientRect().height)"
    ))


def move(tab: Tab, settings: dict[str, float]) -> None:
    for name, value in settings.items():
        tab.evaluate(
            f"(e => {{ e.value = {value}; e.dispatchEvent(new Event('input', {{bubbles: true}})) }})"
            f"(document.getElementById('{name}'))"
        )


def glpk_cents(settings: dict[str, float]) -> float | None:
    model = (WEB / "check/reference.mod").read_text()
    model += "".join(f"param {name} := {value};\n" for name, value in settings.items()) + "end;\n"
    command = ["glpsol", "--exact", "--math", "/dev/stdin"]
    log = subprocess.run(command, input=model, text=True, capture_output=True, check=True).stdout
    if "NO FEASIBLE SOLUTION" in log:
        return None
    return float(re.findall(r"^cents (\S+)", log, re.MULTILINE)[0])


def expect_as_glpk(tab: Tab, settings: dict[str, float]) -> None:
    ours, theirs = shown_cents(tab), glpk_cents(settings)
    agree = ours is theirs if ours is None or theirs is None else abs(ours - theirs) < 0.500001
    expect(agree and bool(bars(tab, "#flows .short")) == (theirs is None), (settings, ours, theirs))


def the_page_opens_with_a_plan(tab: Tab) -> None:
    tab.evaluate("import('./page.js').then(() => {})")
    tab.screenshot(SCREENSHOTS / "plan.png")
    expect_as_glpk(tab, START)
    for selector in ["#flows .solar", "#flows .buy", "#flows .draw", "#flows .charge", "#level .stored", "#tariff .price"]:
        expect(max(bars(tab, selector), default=0) > 10, f"no {selector} is drawn")


def a_bare_house_buys_its_load(tab: Tab) -> None:
    move(tab, {**START, "capacity": 0, "panels": 0})
    expect(shown_cents(tab) == round(BARE_HOUSE_CENTS), shown_cents(tab))
    expect(text(tab, "verdict") == "The day costs €10.81", text(tab, "verdict"))
    bought = bars(tab, "#flows .buy")
    expect(len(bought) == 24 and abs(bought[19] / bought[0] - 4.2 / 0.5) < 0.01, bought)


def a_small_battery_saves_one_charge(tab: Tab) -> None:
    move(tab, {**START, "capacity": 2, "panels": 0})
    # It fills once at night and empties in the evening. Refilling at 26 cents for use at 26 would lose.
    expect(shown_cents(tab) == round(BARE_HOUSE_CENTS - 2 * (42 - 14 / Fraction("0.9"))), shown_cents(tab))


def a_drag_solves_before_the_button_is_released(tab: Tab) -> None:
    move(tab, START)
    track = box(tab, "panels")
    mouse = functools.partial(tab.call, "Input.dispatchMouseEvent", button="left", y=track["y"] + track["height"] / 2)
    mouse(type="mousePressed", x=track["x"] + 0.4 * track["width"], clickCount=1)
    for x, panels in [(track["right"], 10), (track["left"], 0)]:
        mouse(type="mouseMoved", x=x, buttons=1)
        expect_as_glpk(tab, {**START, "panels": panels})
    mouse(type="mouseReleased", x=track["left"], clickCount=1)


def every_corner_of_the_sliders_agrees_with_glpk(tab: Tab) -> None:
    for values in itertools.product([0, 20], [0, 5], [0, 10], [0, 1.3, 6], [10, 80]):
        settings: dict[str, float] = dict(zip(START, values))
        move(tab, settings)
        expect_as_glpk(tab, settings)


def a_shortage_is_put_in_words_and_goes_away(tab: Tab) -> None:
    move(tab, TOO_LITTLE)
    tab.screenshot(SCREENSHOTS / "short.png")
    detail = text(tab, "detail")
    expect(text(tab, "verdict") == "The day is 0.2 kWh short", text(tab, "verdict"))
    expect("from 19:00 to 20:00, by up to 0.2 kW" in detail, detail)
    expect(detail.endswith("raise the battery power by 0.2 kW or the grid limit by 0.2 kW."), detail)
    expect(len(bars(tab, "#flows .short")) == 1 and bars(tab, "#flows .buy"), "the closest plan is not drawn")
    move(tab, {"grid": 1.7})
    expect_as_glpk(tab, {**START, "grid": 1.7})


def each_raise_is_the_least_that_glpk_finds_enough(tab: Tab) -> None:
    names = {"battery size": "capacity", "battery power": "power", "solar panels": "panels", "grid limit": "grid"}
    notches, advised = {"capacity": 0.5, "power": 0.1, "panels": 0.5, "grid": 0.1}, set()
    for changes in [{"grid": 1.5}, {"grid": 1.8, "capacity": 3}, {"grid": 0.3, "power": 5, "capacity": 20}]:
        settings = {**START, **changes}
        move(tab, settings)
        for name, amount in re.findall(r"the (\w+ \w+) by ([\d.]+) kW", text(tab, "detail")):
            slider = names[name]
            enough = round(settings[slider] + float(amount), 1)
            verdicts = [glpk_cents({**settings, slider: size}) for size in (enough, enough - notches[slider])]
            expect(verdicts[0] is not None and verdicts[1] is None, (settings, name, amount))
            advised.add(slider)
    expect(advised == set(notches), advised)


def the_battery_never_charges_and_discharges_at_once(tab: Tab) -> None:
    for panels, grid, capacity in itertools.product([9, 10], [0, 1.5, 4.5], [2, 8, 20]):
        move(tab, {**START, "panels": panels, "grid": grid, "capacity": capacity})
        hours = [{title.split()[3] for title in tooltips(tab) if title.startswith(way)} for way in ["To", "From"]]
        expect(hours[0] and not hours[0] & hours[1], (panels, grid, capacity, hours))


def the_page_uses_plain_words(tab: Tab) -> None:
    move(tab, {**START, "capacity": 0, "panels": 0})
    expect("Bought at 19:00: 4.20 kW" in tooltips(tab), tooltips(tab))
    expect("6 ct/kWh" in text(tab, "assumptions") and "10%" in text(tab, "assumptions"), text(tab, "assumptions"))
    # With no grid, nothing is bought or sold.
    move(tab, {"capacity": 20, "power": 5, "panels": 10, "grid": 0})
    expect("breaks even" in text(tab, "verdict") + text(tab, "detail"), text(tab, "detail"))
    for settings in [START, TOO_LITTLE]:
        move(tab, settings)
        words = tab.evaluate("document.body.innerText")
        expect(not re.search(r"\d/\d|\[|\.rs", words), words)


def the_page_fits_a_phone(tab: Tab) -> None:
    tab.resize(390, 700)
    tab.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": "dark"}])
    places = set()
    for settings in [START, TOO_LITTLE]:
        move(tab, settings)
        width = tab.evaluate("document.documentElement.scrollWidth")
        expect(width <= 390, width)
        places.add(box(tab, "grid")["y"])
    expect(len(places) == 1, f"a slider moves under the thumb: {places}")
    labels = bars(tab, "svg text")
    expect(min(labels) >= 12, labels)
    for slider in START:
        tab.evaluate(f"document.getElementById('{slider}').scrollIntoView({{block: 'end'}})")
        flows, track = box(tab, "flows"), box(tab, slider)
        expect(track["height"] >= 44 and 0 <= flows["top"] and flows["bottom"] <= track["top"], (flows, track))
    tab.evaluate("document.getElementById('detail').scrollIntoView({block: 'end'})")
    tab.screenshot(SCREENSHOTS / "phone.png")


def a_missing_module_is_an_error(tab: Tab) -> None:
    tab.call("Network.setBlockedURLs", urls=["*battery.wasm"])
    tab.visit(tab.evaluate("location.href") + "?blocked")
    tab.evaluate("import('./page.js').then(() => {})")
    tab.call("Network.setBlockedURLs", urls=[])
    expect(text(tab, "verdict") == "The solver could not be loaded", text(tab, "verdict"))
    expect(not tab.seen("Runtime.exceptionThrown"), tab.seen("Runtime.exceptionThrown"))


def the_page_throws_nothing_and_loads_only_its_own_files(tab: Tab) -> None:
    expect(not tab.seen("Runtime.exceptionThrown"), tab.seen("Runtime.exceptionThrown"))
    home = tab.evaluate("location.href")
    asked = {event["request"]["url"].removeprefix(home) for event in tab.seen("Network.requestWillBeSent")}
    expect(asked - {"data:,"} == {"", "page.js", "plot.js", "battery.wasm"}, asked)


def example(name: str) -> str:
    return f"fetch('{BUILT}/examples/{name}.wasm')"


def nothing_is_imported(tab: Tab) -> None:
    sources = ["fetch('battery.wasm')", example("continuous"), example("integer"), example("limits")]
    listing = "WebAssembly.compileStreaming({}).then(m => WebAssembly.Module.imports(m).map(i => i.name))"
    imports = [tab.evaluate(listing.format(source)) for source in sources]
    expect(imports == [[], [], [], []], imports)


def continuous_and_integer_models_solve(tab: Tab) -> None:
    # The corner (3, 3/2) gives 21. Of whole points, (4, 0) gives the most.
    for name, best in [("continuous", 21), ("integer", 20)]:
        found = tab.evaluate(f"WebAssembly.instantiateStreaming({example(name)}).then(m => m.instance.exports.best(24))")
        expect(found == best, (name, found))


def split(tab: Tab, items: int, measures: int, limit_ms: int, clock: bool) -> str:
    """The reply of examples/limits.rs."""
    return tab.evaluate(f"""(async () => {{
        const {{ exports }} = (await WebAssembly.instantiateStreaming({example("limits")})).instance;
        const address = exports.solve({items}, {measures}, {limit_ms}, {int(clock)});
        const bytes = new Uint8Array(exports.memory.buffer, address);
        return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    }})()""")


def a_time_limit_without_a_clock_is_an_error(tab: Tab) -> None:
    reply = split(tab, 12, 2, 60_000, clock=False)
    expect("a time limit needs a clock" in reply and "Options::clock" in reply, reply)


def a_time_limit_fires_by_the_supplied_clock(tab: Tab) -> None:
    reply = split(tab, 60, 7, 5_000, clock=True)
    expect("the time limit was reached" in reply, reply)


def a_search_within_its_limit_agrees_with_enumeration(tab: Tab) -> None:
    weights = [[(i * i * (2 * m + 3) + i * (m * m + 17) + 29 * m) % 997 for i in range(12)] for m in range(3)]
    best = min(
        sum(abs(sum(weight * side for weight, side in zip(row, sides))) for row in weights)
        for sides in itertools.product([-1, 1], repeat=12)
    )
    reply = split(tab, 12, 3, 1_000_000_000, clock=True)
    expect(reply == str(best), (reply, best))


def unused_code_is_left_out(built: dict[str, Module]) -> None:
    for name, module in built.items():
        expect(module.mentions("lp_core::engine"), f"{name} has no names")
        expect(not module.mentions("lp_core::format"), f"{name} holds code for files")
        searches = module.mentions("engine::integer") > 0
        expect(searches == (name in ["integer", "limits"]), f"the integer engine in {name}: {searches}")


IN_BROWSER: list[Callable[[Tab], None]] = [
    the_page_opens_with_a_plan,
    a_bare_house_buys_its_load,
    a_small_battery_saves_one_charge,
    a_drag_solves_before_the_button_is_released,
    every_corner_of_the_sliders_agrees_with_glpk,
    a_shortage_is_put_in_words_and_goes_away,
    each_raise_is_the_least_that_glpk_finds_enough,
    the_battery_never_charges_and_discharges_at_once,
    the_page_uses_plain_words,
    the_page_fits_a_phone,
    the_page_throws_nothing_and_loads_only_its_own_files,
    a_missing_module_is_an_error,
    nothing_is_imported,
    continuous_and_integer_models_solve,
    a_time_limit_without_a_clock_is_an_error,
    a_time_limit_fires_by_the_supplied_clock,
    a_search_within_its_limit_agrees_with_enumeration,
]


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def passes(check: functools.partial[None]) -> bool:
    name = check.func.__name__.replace("_", " ")
    try:
        check()
    except Exception as error:
        print(f"FAILED: {name}: {error!r}")
        return False
    print(f"ok: {name}")
    return True


def main() -> int:
    built = modules.build()
    for name, module in built.items():
        print(f"{name}: {module.size()}")
    results = [passes(functools.partial(unused_code_is_left_out, built))]

    SCREENSHOTS.mkdir(exist_ok=True)
    server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietFiles, directory=str(WEB)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with chromium() as tab:
        tab.resize(1200, 860)
        tab.visit(f"http://127.0.0.1:{server.server_port}/")
        results += [passes(functools.partial(check, tab)) for check in IN_BROWSER]
    print(f"Screenshots are in {SCREENSHOTS}")
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
