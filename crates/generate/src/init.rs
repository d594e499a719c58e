//! `init`: every step that a new project needs, but for `dsl`.

use tapioca_project::Settings;

use crate::{Reporter, Result, annotations, configure, gem, todo};

const NEXT_STEPS: &str = "\
The project is set up. Commit the sorbet/ folder and bin/tapioca.

Next:
  bin/tapioca dsl      Declare the methods that Rails and other DSLs define at run time.
  bin/tapioca guard    Check the code against the RBIs; with Sorbet, `bundle exec srb tc` checks its types too.
  bin/tapioca doctor   See which Ruby, bundle, Sorbet and database are used.

If there is a sorbet/rbi/todo.rbi, it stubs constants that nothing defines. Some may be typos that it now hides.
Run `bin/tapioca todo` again after `dsl`, and aim to delete the file.";

pub fn run(settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    configure::run(&settings.of_command("configure")?, reporter)?;
    // Before the annotations, which take from the gem RBIs whether a class is a Struct.
    gem::run(&[], &settings.of_command("gem")?, reporter)?;
    reporter.say("");
    if let Err(cause) = annotations::run(&[], &settings.of_command("annotations")?, reporter) {
        reporter.warn(&format!("{cause}\nWarning: going on without annotations. Run `bin/tapioca annotations` later."));
    }
    reporter.say("");
    todo::write_stubs(&settings.of_command("todo")?, reporter)?;
    reporter.say(&format!("\n{NEXT_STEPS}"));
    Ok(())
}
