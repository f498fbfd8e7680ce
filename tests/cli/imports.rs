//! Where Merriment's imports are found.

use crate::folder::{Folder, row};

#[test]
fn the_importers_folder_comes_first_then_each_include_then_the_current_folder() {
    let folder = Folder::new(&[("src/a.merry", &format!("{{stdlib}}\n{{m}}\n{}", row("", "Xnp")))]);
    for (digit, place) in ["", "two/", "one/", "src/"].into_iter().enumerate() {
        folder.write(&format!("{place}m.merry"), row("X", &digit.to_string()));
        folder.run("-I one -I two src/a.merry").writes(&digit.to_string());
    }
}

#[test]
fn a_local_file_replaces_a_bundled_module() {
    let own = format!("{{stdlib}}\n{}", row("f", "9"));
    let folder = Folder::new(&[
        ("number.merry", &own),
        ("a.merry", &format!("{{number}}\n{}", row("", "3fnp"))),
    ]);
    folder.run("a.merry").writes("9");
}

#[test]
fn a_cycle_lists_its_files() {
    let folder = Folder::new(&[("a.merry", "{b}"), ("b.merry", "\n{a}")]);
    folder.run("a.merry").says(1, &["b.merry:2:", "a.merry -> b.merry -> a.merry"]);
}

#[test]
fn a_file_is_read_once_however_often_it_is_imported() {
    let folder = Folder::new(&[("m60.merry", &format!("{{stdlib}}\n{}", row("", "1np")))]);
    (0..60)
        .for_each(|n| folder.write(&format!("m{n}.merry"), format!("{{m{0}}}\n{{m{0}}}", n + 1)));
    folder.run("m0.merry").writes("1");
}
