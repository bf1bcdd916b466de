"""Jupyter's own conformance tests for kernels, with samples in our language."""

import unittest

import jupyter_kernel_test
from jupyter_client.manager import KernelManager


class Messages(jupyter_kernel_test.KernelTests):
    kernel_name = "eventcalc"
    language_name = "prolog"
    file_extension = ".pl"
    completion_samples = [{"text": "#timel"}]
    complete_code_samples = ["p(1).", "?- p(X).", "% a comment"]
    incomplete_code_samples = ["p(X) :-", "p(1,"]
    invalid_code_samples = ["p(1))."]
    code_generate_error = "p(1))."
    code_execute_result = [{"code": "?- X #= 6 * 7.", "mime": "text/html"}, {"code": "?- X #> 1."}]
    code_display_data = [{"code": "#help.", "mime": "text/html"}]
    code_history_pattern = "?- X #= 6*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "#timeline"


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "eventcalc"
    support_iopub_welcome = True


class Transports(unittest.TestCase):
    def check_restarts_and_answers(self, **settings):
        manager = KernelManager(kernel_name="eventcalc", **settings)
        manager.start_kernel()
        self.addCleanup(manager.shutdown_kernel)
        manager.restart_kernel()
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(timeout=60)
        reply = client.execute("?- X #= 1.", reply=True, timeout=60)
        self.assertEqual(reply["content"]["status"], "ok")

    def test_ipc(self):
        self.check_restarts_and_answers(transport="ipc")

    def test_encrypted(self):
        self.check_restarts_and_answers(transport_encryption="required")


if __name__ == "__main__":
    unittest.main()
