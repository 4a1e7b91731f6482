from tests.pages.visitor import FUNDING, Visitor


def save(visitor, name):
    """Returns what its link opens."""
    visitor.control("text_input", "Name").set_value(name)
    visitor.press("Save the current scenario").sees(f"{name} (saved)")
    return visitor.app.main.code[0].value.rpartition("?open=")[2]


def test_save_compare_link_rename_and_delete(visitor):
    save(visitor.go("scenarios"), "Base")
    visitor.sees("visible to everyone").type(FUNDING, -15).sees("Base (changed, not saved)")
    id = save(visitor, "*Deeper*")
    visitor.unfold("scenarios:en", "Compare").sees("Under *Deeper*, against Base")
    assert visitor.table().T.to_dict("list") == {"Public funding · Goal": ["−10%", "−15%"]}
    assert b"*Deeper*: difference" in visitor.download("CSV")
    Visitor(open=id).run().sees("Goal of −15.0% met")

    visitor.unfold("scenarios:en", "Saved")
    next(box for box in visitor.app.text_input if box.value == "*Deeper*").set_value("Renamed")
    visitor.press("Save the changes").sees("Renamed").press("Duplicate").sees("Renamed (2)")
    deletions = [button for button in visitor.app.button if button.label == "Delete for good"]
    next(button for button in deletions if id in button.key).click()
    visitor.run().sees("There are 2 saved scenarios")
    Visitor(open=id).run().sees("it has been deleted").sees("All 5 system goals")


def test_what_one_saves_is_private_until_shared_and_only_its_author_changes_it(claims):
    ana = Visitor().run().type(FUNDING, -15).go("scenarios")
    id = save(ana, "Ana's")
    claims["email"] = "ben@ministry.example"
    Visitor(open=id).run().sees("not shared with you").go("scenarios").sees("No scenario has been")
    claims["email"] = "ana@ministry.example"
    ana.set("toggle", "Shared", True)
    claims["email"] = "ben@ministry.example"
    ben = Visitor(open=id).run().sees("Goal of −15.0% met").go("scenarios").sees("Ana's")
    for visitor, may in ((ana, True), (ben, False)):
        labels = [button.label for button in visitor.app.button]
        assert ("Save the changes" in labels, "Delete for good" in labels) == (may, may)
