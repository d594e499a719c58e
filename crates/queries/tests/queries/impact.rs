use serde_json::Value;
use tapioca_queries::{Format, Impact};

use crate::fixture::{Fixture, changed, rows};

const DESK: &str = "
#- app/loan.rb
class Loan
  GRACE = 3

  def due
    GRACE
  end

  def overdue? = due || renew

  def renew = overdue?

  def close; end
end
#- app/door.rb
class Door
  def close; end
end
#- app/desk.rb
class Desk
  before_action :remind

  def remind = Loan.new.renew
  def by_receiver(loan) = loan.close
  def unknown(thing) = thing.close
  def by_symbol(all) = all.map(&:due)
  def other = Door.new.close
end
#- test/desk_test.rb
class DeskTest; end
#- test/flow_test.rb
class FlowTest
  def test_it = Loan.new.overdue?
end";

fn json(impact: Impact) -> Value {
    serde_json::from_str(&impact.render(Format::Json, 1)).unwrap()
}

fn impact(text: &str, name: &str, depth: usize) -> Value {
    let project = Fixture::new(text).project;
    json(project.impact(&project.subjects_named(name).unwrap(), depth))
}

#[test]
fn callers_are_followed_through_cycles_and_callbacks_with_tests_apart() {
    let found = impact(DESK, "Loan#due", usize::MAX);
    assert_eq!(rows(&found["direct"], &["name", "certainty"]), ["Loan#overdue? resolved", "Desk#by_symbol likely"]);
    let transitive = ["Loan#renew Loan#overdue? 2", "Desk#remind Loan#renew 3", "Desk Desk#remind 4"];
    assert_eq!(rows(&found["transitive"], &["name", "uses", "depth"]), transitive);
    let tests = ["test/flow_test.rb Loan#overdue?", "test/desk_test.rb app/desk.rb"];
    assert_eq!(rows(&found["tests"], &["file", "covers"]), tests);
    assert_eq!(found["is_cut_by_depth"], false);

    let near = impact(DESK, "Loan#due", 1);
    assert_eq!((rows(&near["transitive"], &[]).len(), &near["is_cut_by_depth"]), (0, &true.into()));
}

#[test]
fn a_shared_name_is_a_guess_and_another_class_s_method_is_no_match() {
    let found = impact(DESK, "Loan#close", usize::MAX);
    assert_eq!(rows(&found["direct"], &["name", "certainty"]), ["Desk#by_receiver likely"]);
    assert_eq!(rows(&found["same_name"], &["name"]), ["Desk#unknown"]);
}

#[test]
fn a_call_on_the_superclass_may_run_an_override() {
    let text = "\n#- a.rb\nclass Base; def run = step; def step; end; end\nclass Sub < Base; def step; end; end";
    assert_eq!(rows(&impact(text, "Sub#step", 1)["direct"], &["name", "certainty"]), ["Base#run likely"]);
}

#[test]
fn templates_are_searched_by_name() {
    let project = Fixture::on_disk(&format!("{DESK}\n#- app/show.erb\n<%= residue %>\n<%= @it.due %>"));
    let found = json(project.project.impact(&project.project.subjects_named("Loan#due").unwrap(), 1));
    assert_eq!(rows(&found["mentions"], &["file", "line"]), ["app/show.erb 2"]);
}

#[test]
fn only_changed_code_is_a_subject() {
    let subjects = |old: &str, new: &str| {
        let (mut project, changes) = changed(DESK, &DESK.replace(old, new));
        let found = json(project.impact_of_changes("HEAD", &changes, 1));
        [rows(&found["subjects"], &["name", "is_removed"]), rows(&found["direct"], &["name"])].concat()
    };
    assert_eq!(subjects("    GRACE\n", "    GRACE + 1\n"), ["Loan#due false", "Loan#overdue?", "Desk#by_symbol"]);
    assert_eq!(subjects("GRACE = 3", "GRACE = 4"), ["Loan::GRACE false", "Loan#due"]);
    assert_eq!(subjects("before_action", "after_action"), ["Desk false"]);
    assert_eq!(subjects("  def due\n", "\n  # When.\n    def due\n"), [""; 0]);
    assert_eq!(subjects("  def renew = overdue?\n", ""), ["Loan#renew true", "Desk#remind", "Loan#overdue?"]);
}
