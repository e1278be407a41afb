"""A PACS on loopback with one bad habit. It serves the files under a folder, and ends with its standard input."""

import sys
import threading
import time
from pathlib import Path

import pydicom
from pydicom.uid import ExplicitVRLittleEndian, MRImageStorage, RawDataStorage, generate_uid
from pynetdicom import AE, StoragePresentationContexts, evt, sop_class
from pynetdicom.dimse_primitives import C_MOVE
from pynetdicom.service_class import QueryRetrieveServiceClass

habit, folder, port, node_port = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])
instances = [pydicom.dcmread(file) for file in sorted(folder.rglob("*.dcm"))]
latest = max(each.StudyDate for each in instances)
retrievals = []
for each in instances:
    if habit == "adds-issuer":
        each.IssuerOfPatientID = "ARCHIVE"
if habit == "raw-data":
    raw = pydicom.Dataset()
    for keyword in ("PatientID", "StudyDate", "StudyInstanceUID", "SeriesInstanceUID", "Modality"):
        raw[keyword] = next(each for each in instances if each.StudyDate == latest)[keyword]
    raw.SOPClassUID, raw.SOPInstanceUID = RawDataStorage, generate_uid()
    raw.file_meta = pydicom.FileMetaDataset()
    raw.file_meta.TransferSyntaxUID = ExplicitVRLittleEndian
    instances.append(raw)


def matching(query):
    keys = [key for key in ("StudyInstanceUID", "SeriesInstanceUID") if query.get(key)]
    return [each for each in instances if all(each.get(key) == query.get(key) for key in keys)]


def find(event):
    level = "StudyInstanceUID" if event.identifier.QueryRetrieveLevel == "STUDY" else "SeriesInstanceUID"
    found = matching(event.identifier)
    for first in {each.get(level): each for each in reversed(found)}.values():
        answer = pydicom.Dataset()
        for key in ("IssuerOfPatientID", "StudyInstanceUID", "StudyDate", "SeriesInstanceUID", "Modality"):
            setattr(answer, key, first.get(key, ""))
        # Without a character set, as some archives answer.
        answer.PatientID = first.PatientID.encode("latin-1")
        answer.NumberOfSeriesRelatedInstances = sum(each.get(level) == first.get(level) for each in found)
        yield 0xFF00, answer


def get(event):
    found = matching(event.identifier)
    retrievals.append(found)
    yield len(found)
    for number, each in enumerate(found):
        busy = habit == "busy-twice" and each.StudyDate == latest and len(retrievals) <= 2 and number == 5
        yield (0xA702, None) if busy else (0xFF00, each)


def send(found):
    client = AE("ARCHIVE")
    client.add_requested_context(MRImageStorage, ExplicitVRLittleEndian)
    association = client.associate("127.0.0.1", node_port, ae_title="LESIONNODE")
    for each in found:
        time.sleep(0.25 if habit == "no-pending" else 0.03)
        association.send_c_store(each, originator_aet="ARCHIVE" if habit == "own-originator" else "LESIONNODE")
    association.release()


def move(service, request, context):
    """In place of the library's, which keeps to the standard."""
    sender = threading.Thread(
        target=send, args=[matching(pydicom.filereader.read_dataset(rewound(request), True, True))]
    )
    sender.start()
    if habit != "early-success":
        sender.join()
    response = C_MOVE()
    response.MessageIDBeingRespondedTo, response.Status = request.MessageID, 0
    response.AffectedSOPClassUID = request.AffectedSOPClassUID
    service.dimse.send_msg(response, context.context_id)


def rewound(request):
    request.Identifier.seek(0)
    return request.Identifier


QueryRetrieveServiceClass._move_scp = move
server = AE("ARCHIVE")
for model in ("Find", "Get", "Move"):
    server.add_supported_context(getattr(sop_class, f"StudyRootQueryRetrieveInformationModel{model}"))
for context in StoragePresentationContexts:
    server.add_supported_context(context.abstract_syntax, ExplicitVRLittleEndian, scu_role=True, scp_role=True)
server.start_server(("127.0.0.1", port), block=False, evt_handlers=[(evt.EVT_C_FIND, find), (evt.EVT_C_GET, get)])
sys.stdin.read()
