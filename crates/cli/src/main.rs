//! The `tapioca-rs` executable.

use std::process::ExitCode;
use std::thread;

use tapioca_generate::WORKER_STACK;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    start_workers();
    tapioca_rs::run(std::env::args_os().skip(1))
}

fn start_workers() {
    let spawn = |worker: rayon::ThreadBuilder| {
        // A limit on address space may refuse so large a stack, and a failed spawn would lose the worker.
        let (sender, receiver) = std::sync::mpsc::channel::<rayon::ThreadBuilder>();
        match thread::Builder::new().stack_size(WORKER_STACK).spawn(move || receiver.recv().map(|it| it.run())) {
            Ok(_) => sender.send(worker).map_err(|_| std::io::ErrorKind::BrokenPipe.into()),
            Err(_) => thread::Builder::new().spawn(|| worker.run()).map(drop),
        }
    };
    _ = rayon::ThreadPoolBuilder::new().spawn_handler(spawn).build_global();
}
