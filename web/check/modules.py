"""Builds the WebAssembly modules, and reads their sizes and the names of their functions."""

import gzip
import subprocess
from dataclasses import dataclass
from pathlib import Path

WEB = Path(__file__).resolve().parent.parent
BUILT = "target/wasm32-unknown-unknown/release"
HEADER_BYTES, CUSTOM_SECTION = 8, 0


@dataclass
class Module:
    stripped: bytes
    names: bytes

    def mentions(self, path: str) -> int:
        """How often a path such as `engine::integer` occurs in the names, mangled or not."""
        mangled = "".join(f"{len(part)}{part}" for part in path.split("::"))
        return sum(self.names.count(form.encode()) for form in [path, path.replace("::", ".."), mangled])

    def size(self) -> str:
        return f"{len(self.stripped) / 1000:.0f} kB, {len(gzip.compress(self.stripped, 9)) / 1000:.0f} kB gzipped"


def read(path: Path) -> Module:
    data = path.read_bytes()
    module, start = Module(data[:HEADER_BYTES], b""), HEADER_BYTES
    while start < len(data):
        # A section is its kind, its length in groups of seven bits, and its body.
        body, length = start + 1, 0
        for shift in range(0, 35, 7):
            length |= (data[body] & 0x7F) << shift
            body += 1
            if data[body - 1] < 0x80:
                break
        if data[start] != CUSTOM_SECTION:
            module.stripped += data[start : body + length]
        elif data.startswith(b"\x04name", body):
            module.names = data[body : body + length]
        start = body + length
    return module


def build() -> dict[str, Module]:
    """Builds every module with its names, and then the page's own as a user would."""
    subprocess.run([WEB / "build", "--quiet", "--lib", "--", "-Cstrip=debuginfo"], check=True)
    modules = {"battery": read(WEB / BUILT / "battery.wasm")}
    for name in ["continuous", "integer", "limits"]:
        subprocess.run([WEB / "build", "--quiet", "--example", name, "--", "-Cstrip=debuginfo"], check=True)
        modules[name] = read(WEB / BUILT / f"examples/{name}.wasm")
    subprocess.run([WEB / "build"], check=True)
    return modules
