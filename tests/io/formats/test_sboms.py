import json

from tests.fuzz import tools
from tests.io.reading import arcs_of, check_cut_off, notes_of, rows_of

CYCLONEDX = {
    "components": [
        {"bom-ref": "fat", "components": [{"name": "log", "purl": "pkg:log"}]},
        {"bom-ref": "libc"},
    ],
    "dependencies": [{"ref": "fat", "dependsOn": ["libc"]}],
    "metadata": {"component": {"bom-ref": "top"}},
    "bomFormat": "CycloneDX",
}


def test_cyclonedx_as_json_and_as_xml():
    arcs = [("fat>libc", "dependsOn"), ("fat>pkg:log", "contains"), ("top>fat", "contains")]
    assert rows_of(json.dumps(CYCLONEDX), "type") == rows_of(tools.CYCLONEDX_XML, "type") == arcs
    assert arcs_of(tools.CYCLONEDX_XML, labels="name") == ["fat>libc", "fat>log", "image>fat"]
    check_cut_off(tools.CYCLONEDX_XML, "cyclonedx")


def test_a_root_that_lists_its_dependencies_contains_no_more():
    text = json.dumps(CYCLONEDX | {"dependencies": [{"ref": "top"}]})
    assert arcs_of(text) == ["fat>pkg:log", "libc", "top"]
    assert "no dependencies" in notes_of('{"bomFormat": "CycloneDX"}')


def test_spdx_as_json():
    keys = "spdxElementId", "relationshipType", "relatedSpdxElement"
    facts = "a DEPENDS_ON b,c DEV_DEPENDENCY_OF a,a PACKAGE_OF os,d DESCRIBES a,b DEPENDS_ON NONE"
    document = {
        "packages": [{"SPDXID": "z"}, {"SPDXID": "b", "hasFiles": ["f"]}],
        "files": [{"SPDXID": "f", "fileName": "f.c"}],
        "relationships": [dict(zip(keys, each.split(), strict=True)) for each in facts.split(",")],
        "spdxVersion": "SPDX-2.3",
    }
    text = json.dumps(document)
    assert arcs_of(text, labels="fileName") == ["a>b", "a>c", "b>f.c", "os>a", "z"]
    assert "a>c" not in arcs_of(text, where="type!=DEV_DEPENDENCY_OF")
    assert arcs_of(json.dumps({"sbom": document})) == arcs_of(text)


def test_spdx_as_tags_and_as_version_3():
    arcs = [("App>Lib", "DEV_DEPENDENCY_OF"), ("App>f", "CONTAINS")]
    assert rows_of(tools.SPDX_TAGS, "type", labels="name") == arcs
    assert arcs_of(json.dumps(tools.SPDX_3), labels="name") == ["App>Lib", "Lib>f"]
