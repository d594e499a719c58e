//! The warm host in the background: failures, cancellation, and what is left afterwards.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use tapioca_generate::warm::{Cancellation, Keeper, News, Problem};

use crate::project::{CONFIG, Project};

/// Only a test that would hang meets it.
const PATIENCE: Duration = Duration::from_secs(300);

struct Editor {
    keeper: Keeper,
    news: Receiver<News>,
    project: Project,
}

impl Editor {
    fn open(project: Project) -> Self {
        let (sender, news) = mpsc::channel();
        let keeper = Keeper::start(&project.root, CONFIG.as_ref(), move |it| _ = sender.send(it)).unwrap();
        Self { keeper, news, project }
    }

    /// The news up to the end of the next piece of work, without its progress.
    fn work(&self) -> Vec<News> {
        let news = std::iter::repeat_with(|| self.news.recv_timeout(PATIENCE).unwrap());
        news.take_while(|it| *it != News::Ended)
            .filter(|it| matches!(it, News::Changed(_) | News::Problems(_)))
            .collect()
    }

    fn save(&mut self, path: &str) -> Vec<News> {
        self.keeper.changed(&self.project.root.join(path));
        self.work()
    }

    fn problem_after_saving(&mut self, path: &str) -> Problem {
        match &self.save(path)[..] {
            [News::Problems(problems)] if problems.len() == 1 => problems[0].clone(),
            other => panic!("{other:?}"),
        }
    }

    /// Saves a file that never finishes loading, and waits until it is being loaded.
    fn hang(&mut self, path: &str) -> Cancellation {
        self.project.write("log/hanging", "");
        let hang = "spawn('sleep 600')\nFile.write('log/hanging', 'yes')\nsleep\n";
        self.project.write(path, &(hang.to_owned() + &self.project.read(path)));
        self.keeper.changed(&self.project.root.join(path));
        eventually(|| !self.project.read("log/hanging").is_empty());
        match self.news.recv().unwrap() {
            News::Started { cancellation, .. } => cancellation,
            other => panic!("{other:?}"),
        }
    }
}

fn eventually(holds: impl Fn() -> bool) {
    let pause = Duration::from_millis(20);
    let pauses = PATIENCE.as_millis() / pause.as_millis();
    assert!((0..pauses).any(|_| holds() || (thread::sleep(pause), false).1));
}

#[test]
fn a_broken_application_keeps_its_files_and_names_the_line() {
    let mut editor = Editor::open(Project::rails());
    editor.project.write("sorbet/tapioca/config.yml", "dsl:\n  halt_upon_load_error: false\n");
    assert_eq!(editor.work(), []);
    assert!(
        editor.save("app/models/book.rb").contains(&News::Changed(editor.project.root.join("sorbet/rbi/dsl/book.rbi")))
    );
    let rbis = editor.project.rbis();

    for (path, fault, line, words) in [
        ("app/models/book.rb", "has_manny :pages", 7, "has_manny"),
        ("app/models/shelf.rb", "scope :a, -> { 1 +* 2 }", 6, "SyntaxError"),
        ("config/application.rb", "raise 'no licence'", 18, "no licence"),
    ] {
        editor.project.add_line(path, fault);
        let problem = editor.problem_after_saving(path);
        assert_eq!((problem.path.to_str().unwrap(), problem.line), (path, line), "{}", problem.message);
        assert!(problem.message.contains(words), "{}", problem.message);
        assert_eq!(editor.project.rbis(), rbis);
        editor.project.replace(path, fault, "");
    }
    editor.project.add_line("app/models/book.rb", "Process.kill(:KILL, Process.pid)");
    assert!(editor.problem_after_saving("app/models/book.rb").message.contains("ended the process"));
    editor.project.replace("app/models/book.rb", "Process.kill(:KILL, Process.pid)", "");
    assert_eq!(editor.save("app/models/book.rb"), [News::Problems(Vec::new())]);
}

#[test]
#[cfg(target_os = "linux")]
fn work_gives_way_to_a_cancellation_a_new_save_and_the_end() {
    let mut editor = Editor::open(Project::rails());
    editor.work();
    let at_rest = editor.project.processes();
    assert!(at_rest > 0);

    editor.hang("app/models/novel.rb").cancel();
    assert_eq!(editor.work(), []);
    eventually(|| editor.project.processes() == at_rest);

    editor.hang("app/models/novel.rb");
    editor.project.write("app/models/novel.rb", "class Novel < Book\nend\n");
    assert_eq!(editor.save("app/models/novel.rb"), []);
    assert!(editor.work().contains(&News::Changed(editor.project.root.join("sorbet/rbi/dsl/novel.rbi"))));

    editor.hang("config/initializers/shelves.rb");
    let Editor { keeper, project, .. } = editor;
    drop(keeper);
    eventually(|| project.processes() == 0);
}
