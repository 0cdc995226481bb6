use acl::forms::{Choice, OptionList, Parent, Select};
use askama::Template;

const NASTY: &str = "</script><!--\"'&\r";
const ESCAPED: &str = "&lt;/script&gt;&lt;!--&quot;'&amp;&#13;";

/// What is between the select's tags, with `<o` for `<option` and no end tags.
pub fn inside(markup: impl std::fmt::Display) -> String {
    let html = markup.to_string();
    let select = html.split_once("<select").unwrap().1.split_once("</select>").unwrap().0;
    select
        .split_once('>')
        .unwrap()
        .1
        .replace("</option>", "")
        .replace("<option value=", "<")
        .replace('"', "")
}

#[test]
fn a_select_has_its_name_id_and_selection() {
    assert_eq!(
        Select::new("song[genre]").options([("pop", "Pop music")]).selected("pop").to_string(),
        r#"<select name="song[genre]" id="song_genre"><option value="pop" selected>Pop music</option></select>"#,
    );
    let ids = ["owner[pet_ids][]", "album[songs][0][genre]", "a b"]
        .map(|name| Select::new(name).element_id());
    assert_eq!(ids, ["owner_pet_ids", "album_songs_0_genre", "a_b"]);
    let moved = Select::new("song[tags][]")
        .within("album[songs][3]")
        .required()
        .class("wide")
        .disabled(true);
    assert_eq!(
        moved.to_string(),
        r#"<select name="album[songs][3][tags][]" id="album_songs_3_tags" required disabled class="wide"></select>"#
    );
    assert_eq!(
        Select::new("song[genre]").within("").id("own").to_string(),
        r#"<select name="genre" id="own"></select>"#
    );
}

#[test]
fn every_source_keeps_its_order() {
    let pets = [("Rex", 9), ("Ace", 8)];
    let select = Select::new("pet")
        .values([3, 1])
        .group("Dogs", [(2, "Two")])
        .collection(&pets, |pet| pet.1, |pet| pet.0)
        .listing([("Row", 7)])
        .options([&(Some(6), 'x')])
        .options([((1, 2), "A pair")]);
    assert_eq!(
        inside(select),
        "<3>3<1>1<optgroup label=Dogs><2>Two</optgroup><9>Rex<8>Ace<7>Row<6>x< disabled>A pair"
    );
}

#[test]
fn the_browser_never_picks_in_place_of_a_value_that_is_not_offered() {
    let select = || Select::new("n").values([1, 2, 2]);
    assert_eq!(inside(select().selected(2)), "<1>1<2 selected>2<2>2");
    assert_eq!(inside(select().selected(None::<u8>)), "<><1>1<2>2<2>2");
    assert_eq!(inside(select().selected(5)), "<><1>1<2>2<2>2");
    assert_eq!(inside(select().prompt("Pick")), "<>Pick<1>1<2>2<2>2");
    assert_eq!(inside(select().prompt("Pick").selected(1)), "<1 selected>1<2>2<2>2");
    assert_eq!(
        inside(select().prompt("Pick").blank("None").selected(1)),
        "<>None<1 selected>1<2>2<2>2"
    );
    assert_eq!(inside(select().prompt("Pick").blank("None")), "<>Pick<1>1<2>2<2>2");
}

#[test]
fn several_can_be_chosen_and_a_disabled_choice_is_kept() {
    let select = Select::new("ids")
        .values([1, 2, 3])
        .selected_all([1, 2])
        .disabled_values([2, 3])
        .multiple();
    let hidden = r#"<input type="hidden" name="ids[]" value=""><input type="hidden" name="ids[]" value="2">"#;
    assert!(
        select
            .to_string()
            .starts_with(&format!(r#"{hidden}<select name="ids[]" id="ids" multiple>"#))
    );
    assert_eq!(inside(&select), "<1 selected>1<2 selected disabled>2<3 disabled>3");
    assert!(select.disabled(true).to_string().starts_with("<select"));
}

#[test]
fn buttons_have_labels() {
    let select = Select::new("s[a]")
        .options([(1, "One")])
        .group("More", [Choice::new(2, "Two").disabled(true)])
        .selected(1);
    assert_eq!(
        select.clone().required().check_boxes().to_string().replace('"', ""),
        "<div id=s_a role=group><input type=hidden name=s[a][] value=>\
         <label><input type=checkbox name=s[a][] id=s_a_0 value=1 checked> One</label>\
         <fieldset><legend>More</legend><label><input type=checkbox name=s[a][] id=s_a_1 value=2 disabled> Two</label></fieldset></div>",
    );
    let radios = select
        .blank("")
        .attribute("form", "f")
        .unwrap()
        .radio_buttons()
        .to_string()
        .replace('"', "");
    assert!(
        radios.starts_with(
            "<div id=s_a role=radiogroup><input type=hidden name=s[a] form=f value=>\
         <label><input type=radio name=s[a] id=s_a_0 value= form=f> None</label>"
        ),
        "{radios}"
    );
}

#[test]
fn runs_of_spaces_can_be_kept() {
    let select = Select::new("n").options([("a  b", " x y  z ")]);
    assert_eq!(inside(&select), "<a  b> x y  z ");
    assert_eq!(inside(select.keep_spaces()).replace('\u{a0}', "~"), "<a  b>~x y~~z~");
}

#[test]
fn text_stays_text_everywhere() {
    let choice = Choice::new(NASTY, NASTY).attribute("data-x", NASTY).unwrap();
    let select = Select::new(NASTY)
        .group(NASTY, [choice])
        .blank(NASTY)
        .prompt(NASTY)
        .class(NASTY)
        .selected(NASTY)
        .error_message(NASTY);
    let (list, parent) =
        (OptionList::new(NASTY, [(NASTY, NASTY, NASTY)]), Parent::field(NASTY, NASTY));
    let all = [
        select.clone().check_boxes(),
        select.clone().radio_buttons(),
        select.clone().embedded(&parent, &list),
        select.fetched(&parent, NASTY),
    ];
    for html in all.map(|html| html.to_string()) {
        assert!(
            html.contains(&format!(r#"value="{ESCAPED}""#))
                && !html.contains("</script")
                && !html.contains("<!--")
                && !html.contains('\r'),
            "{html}"
        );
    }
    let list = list.to_string();
    let json = list.split_once('>').unwrap().1.strip_suffix("</script>").unwrap();
    assert!(!json.contains('<'));
    assert_eq!(serde_json::from_str::<[[String; 3]; 1]>(json).unwrap(), [[NASTY; 3]]);
}

#[test]
fn a_special_character_is_escaped_wherever_it_is() {
    for (special, escaped) in
        [("<", "&lt;"), (">", "&gt;"), ("&", "&amp;"), ("\"", "&quot;"), ("\r", "&#13;")]
    {
        for (before, after) in (0..20).flat_map(|before| (0..20).map(move |after| (before, after)))
        {
            let [text, expected] =
                [special, escaped].map(|middle| "a".repeat(before) + middle + &"b".repeat(after));
            assert_eq!(inside(Select::new("n").values([text])), format!("<{expected}>{expected}"));
        }
    }
}

#[test]
fn a_bad_attribute_name_is_refused() {
    for name in [
        "",
        "a b",
        "a\"",
        "a>",
        "a=b",
        "a/",
        "é",
        "-a",
        "OnChange",
        "NAME",
        "value",
        "data-acl-url",
    ] {
        assert!(Select::new("n").attribute(name, 1).is_err(), "{name}");
        assert!(Choice::new(1, 1).attribute(name, 1).is_err(), "{name}");
    }
    assert_eq!(
        Select::new("n").attribute("onchange", "").unwrap_err().to_string(),
        r#"the attribute "onchange" cannot be set: its value would run as a script"#,
    );
    let twice =
        Select::new("n").attribute("hx-on:a.b", 1).unwrap().attribute("HX-on:a.b", 2).unwrap();
    assert_eq!(twice.to_string(), r#"<select name="n" id="n" hx-on:a.b="2"></select>"#);
}

#[test]
fn a_dependent_select_opens_right_without_the_script() {
    let cities =
        OptionList::new("cities", [("fr", 1, "Paris"), ("de", 2, "Bonn"), ("fr", 3, "Lyon")]);
    let city = Select::new("trips[0][city]")
        .selected(3)
        .embedded(&Parent::field("country", "fr"), &cities);
    assert_eq!(inside(&city), "<1>Paris<3 selected>Lyon");
    assert!(city.to_string().contains(r#"data-acl-parent="trips[0][country]""#));
    assert_eq!(inside(Select::new("city").embedded(&Parent::id("c", None::<&str>), &cities)), "<>");
}

#[test]
fn template_engines_escape_it_once() {
    #[derive(Template)]
    #[template(source = "{{ select }}{{ text }}", ext = "html")]
    struct Page<'a> {
        select: &'a Select,
        text: &'a str,
    }
    let select = Select::new("n").values(["a&b"]);
    let html = select.to_string();
    assert!(html.contains(">a&amp;b<"));
    assert_eq!(Page { select: &select, text: "<" }.render().unwrap(), format!("{html}&#60;"));
    assert_eq!(maud::html! { (select) "<" }.into_string(), format!("{html}&lt;"));
    let context = minijinja::context! { select, text => "<" };
    let rendered = minijinja::Environment::new().render_named_str(
        "page.html",
        "{{ select }}{{ text }}",
        context,
    );
    assert_eq!(rendered.unwrap(), format!("{html}&lt;"));
}
