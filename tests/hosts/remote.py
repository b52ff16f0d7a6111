"""Call a driver that runs in another Python, over JSON lines."""

import json
import subprocess

from relxl.tables.values import ErrorValue


class RemoteCall:
    def __init__(self, command, environment):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)  # Wine takes no file
        self.driver = subprocess.Popen(command, env=environment, text=True, **pipes)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.stdin.close()
        self.driver.wait(30)

    def __getattr__(self, command):
        def send(*arguments):
            print(json.dumps([command, arguments], default=str), file=self.driver.stdin, flush=True)
            reply = json.loads(self.driver.stdout.readline(), object_hook=_error_value)
            assert "fault" not in reply, reply["fault"]
            return reply["result"]

        return send


def _error_value(item):
    return ErrorValue(item["error"]) if "error" in item else item
