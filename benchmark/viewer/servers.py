"""Orthanc and OHIF on loopback, for as long as a block runs."""

import json
import os
import shutil
import socket
import subprocess
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

HOME = Path(__file__).resolve().parents[2]
HOST = "127.0.0.1"
OHIF_PACKAGE = "@ohif/app@3.13.2"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

OHIF_CONFIGURATION = {
    "routerBasename": "/",
    "extensions": [],
    "modes": [],
    "showStudyList": True,
    "maxNumberOfWebWorkers": 1,
    "investigationalUseDialog": {"option": "never"},
    "defaultDataSourceName": "orthanc",
    "dataSources": [
        {
            "namespace": "@ohif/extension-default.dataSourcesModule.dicomweb",
            "sourceName": "orthanc",
            "configuration": {
                "name": "orthanc",
                "qidoRoot": "/dicom-web",
                "wadoRoot": "/dicom-web",
                "imageRendering": "wadors",
                "thumbnailRendering": "wadors",
                "enableStudyLazyLoad": True,
                "omitQuotationForMultipartRequest": True,
                "bulkDataURI": {"enabled": True},
            },
        }
    ],
}


@contextmanager
def orthanc(work: Path) -> Iterator[str]:
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    settings = {
        "HttpPort": port,
        "DicomServerEnabled": False,
        "StorageDirectory": str(work / "orthanc"),
        "IndexDirectory": str(work / "orthanc"),
        "SyncStorageArea": False,
        "Plugins": ["/usr/share/orthanc/plugins/libOrthancDicomWeb.so"],
    }
    (work / "orthanc.json").write_text(json.dumps(settings))
    # Orthanc has no setting for an address.
    confining = work / "loopback_only.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", confining, HOME / "src/test/c/loopback_only.c"], check=True)
    program = shutil.which("Orthanc") or "/usr/sbin/Orthanc"
    log = work / "orthanc.log"
    environment = os.environ | {"LD_PRELOAD": str(confining)}
    with (
        log.open("w") as errors,
        subprocess.Popen([program, work / "orthanc.json"], env=environment, stderr=errors) as server,
    ):
        try:
            while "Orthanc has started" not in log.read_text():
                if server.poll() is not None:
                    raise SystemExit("Orthanc did not start:\n" + log.read_text())
                time.sleep(0.2)
            yield f"http://{HOST}:{port}"
        finally:
            server.kill()


def upload(pacs: str, file: Path) -> None:
    request = urllib.request.Request(pacs + "/instances", file.read_bytes(), {"Content-Type": "application/dicom"})
    DIRECT.open(request).close()


class Viewer(SimpleHTTPRequestHandler):
    """OHIF's files, with Orthanc's DICOMweb under the same origin."""

    def __init__(self, pacs: str, *arguments: Any, directory: str) -> None:
        self.pacs = pacs
        # The browser drops its requests when it leaves a page.
        with suppress(ConnectionError):
            super().__init__(*arguments, directory=directory)

    def do_GET(self) -> None:
        if self.path.startswith("/dicom-web/"):
            self.relay()
            return
        if self.path.startswith(("/viewer?", "/segmentation?")):
            self.path = "/index.html"
        super().do_GET()

    def relay(self) -> None:
        headers = {name: self.headers[name] for name in ("Accept", "Host") if name in self.headers}
        try:
            answer = DIRECT.open(urllib.request.Request(self.pacs + self.path, headers=headers))
        except urllib.error.HTTPError as refusal:
            self.send_error(refusal.code)
            return
        with answer:
            self.send_response(answer.status)
            self.send_header("Content-Type", answer.headers.get("Content-Type", "text/plain"))
            self.end_headers()
            shutil.copyfileobj(answer, self.wfile)

    def log_message(self, format: str, *arguments: Any) -> None:
        pass


@contextmanager
def ohif(work: Path, pacs: str) -> Iterator[str]:
    archive = subprocess.check_output(["npm", "pack", "--silent", OHIF_PACKAGE], cwd=work, text=True).strip()
    subprocess.run(["tar", "-xzf", archive], cwd=work, check=True)
    files = work / "package/dist"
    (files / "app-config.js").write_text(f"window.config = {json.dumps(OHIF_CONFIGURATION)};")
    # It would fetch a library from the internet.
    (files / "init-service-worker.js").write_text("")
    with ThreadingHTTPServer((HOST, 0), partial(Viewer, pacs, directory=str(files))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_port}"
        finally:
            server.shutdown()
