"""An app on pysaml2 that wants both signatures. It prints its metadata and a request, then reads the response."""
import json
import sys

from saml2 import BINDING_HTTP_POST
from saml2.client import Saml2Client
from saml2.config import SPConfig
from saml2.metadata import create_metadata_string

config = SPConfig().load({
    "entityid": "https://python.test/sp",
    "metadata": {"inline": [json.loads(input())]},
    "allow_unknown_attributes": True,
    "service": {"sp": {
        "endpoints": {"assertion_consumer_service": [("https://python.test/acs", BINDING_HTTP_POST)]},
        "want_assertions_signed": True,
    }},
})
client = Saml2Client(config)
request_id, request = client.prepare_for_authenticate()
metadata = create_metadata_string(None, config=config).decode()
print(json.dumps({"metadata": metadata, "address": dict(request["headers"])["Location"]}), flush=True)

response = client.parse_authn_request_response(input(), BINDING_HTTP_POST, {request_id: "/"})
json.dump({"nameId": response.name_id.text, "attributes": response.ava}, sys.stdout)
