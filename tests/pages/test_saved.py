from tests.pages.visitor import FUNDING, Visitor


def test_save_compare_link_rename_and_delete(visitor):
    def save(name):
        visitor.control("text_input", "Name").set_value(name)
        visitor.press("Save the current scenario").sees(f"{name} (saved)")
        return visitor.app.main.code[0].value.rpartition("?open=")[2]

    visitor.go("scenarios")
    save("Base")
    visitor.sees("visible to everyone").type(FUNDING, -15).sees("Base (changed, not saved)")
    id = save("*Deeper*")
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
