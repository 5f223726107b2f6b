//! The text of `--emit layout`.

use quern_db::{Db, Listing, SourceFile, TreeWriter};
use quern_hir::Rules;

use crate::inheritance::class_definition;
use crate::{Class, class_layout, hierarchy};

/// Each class with its numbered fields and vtable slots.
pub fn show_layout(db: &dyn Db, file: SourceFile) -> Listing {
    let hierarchy = hierarchy(db, file);
    let rules = Rules::of(file.dialect(db));
    let mut out = TreeWriter::default();
    for &name in &hierarchy.order {
        let parent = hierarchy.parent(name).map(|parent| format!(" : {}", parent.text(db)));
        let class = Class::new(db, file, name);
        let definition = class_definition(db, class);
        out.origin = definition.and_then(|it| it.place(db)).map(|place| place.span(db));
        out.line(format_args!("class {}{}", name.text(db), parent.unwrap_or_default()));
        let layout = class_layout(db, class);
        out.indented(|out| {
            for (index, field) in layout.fields(db).enumerate() {
                let (ty, name, class) =
                    (field.ty.text(db), field.name.text(db), field.class.text(db));
                out.origin = Some(field.place.span(db));
                out.line(format_args!("field {index}: {ty} {name}, from {class}"));
            }
            for (slot, method) in layout.vtable(db).enumerate() {
                out.origin = method.function.place(db).map(|place| place.span(db));
                let class = method.function.class.unwrap_or(name).text(db);
                out.line(format_args!(
                    "slot {slot}: {}, from {class}",
                    method.function.header(db, &rules)
                ));
            }
        });
    }
    out.finish()
}
