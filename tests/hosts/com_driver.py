"""Stands in for Excel under Wine: it starts the COM server through xlwings' DLL, and calls it."""

import runpy
from pathlib import Path

from relxl.hosts.excel.server import Server


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list) else value


class Driver:
    server = None

    def start(self, dll, command):
        self.server = Server(dll, command)

    def stop(self):
        self.server.stop()

    def call(self, name, arguments, module="relxl.udfs"):
        return self.server.call(name, as_com(arguments), module)

    def run(self, statement):
        """Inside the server."""
        self.server.python.Exec(statement)

    def evaluate(self, expression):
        return self.server.python.Str(self.server.python.Eval(expression))


if __name__ == "__main__":
    runpy.run_path(str(Path(__file__).with_name("serving.py")))["serve"](Driver())
