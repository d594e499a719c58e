//! Unix sockets between the processes of one user.

use std::env;
use std::fs::{self, DirBuilder};
use std::io::{self, ErrorKind};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};

/// The limit of macOS, which is the lowest, without the final NUL.
const MAX_PATH_BYTES: usize = 103;

/// The address of a socket, in a folder that only this user can enter.
#[derive(Clone, Debug)]
pub struct PrivateSocket {
    folder: PathBuf,
    path: PathBuf,
}

impl PrivateSocket {
    /// It lies in `XDG_RUNTIME_DIR`, else in `TMPDIR`, else in `/tmp`: the first whose path is short enough.
    pub fn named(name: &str) -> Self {
        let from_environment = ["XDG_RUNTIME_DIR", "TMPDIR"].into_iter().filter_map(env::var_os).map(PathBuf::from);
        Self::within_first_of(from_environment, name)
    }

    fn within_first_of(parents: impl Iterator<Item = PathBuf>, name: &str) -> Self {
        let within = |parent: &Path| {
            let folder = parent.join(format!("tapioca-rs-{}", user()));
            Self { path: folder.join(name), folder }
        };
        let mut sockets = parents.filter(|parent| parent.is_absolute() && parent.is_dir()).map(|it| within(&it));
        sockets.find(|it| it.path.as_os_str().len() <= MAX_PATH_BYTES).unwrap_or_else(|| within(Path::new("/tmp")))
    }

    /// Takes the place of a socket that nobody listens on. One that is in use is an error.
    pub fn listen(&self) -> io::Result<UnixListener> {
        _ = DirBuilder::new().mode(0o700).create(&self.folder);
        self.require_private_folder()?;
        if UnixStream::connect(&self.path).is_err_and(|cause| cause.kind() == ErrorKind::ConnectionRefused) {
            fs::remove_file(&self.path)?;
        }
        UnixListener::bind(&self.path)
    }

    /// Has the socket removed if we are killed while the result lives. Call it once the socket is ours.
    pub fn claim(&self) -> io::Result<impl Send + Sync + use<>> {
        tapioca_project::scratch::claim(&self.path)
    }

    pub fn connect(&self) -> io::Result<UnixStream> {
        self.require_private_folder()?;
        let connection = UnixStream::connect(&self.path)?;
        Self::require_same_user(&connection)?;
        Ok(connection)
    }

    /// Makes the address free again.
    pub fn remove(&self) {
        _ = fs::remove_file(&self.path);
    }

    pub fn require_same_user(connection: &UnixStream) -> io::Result<()> {
        if peer(connection)? == user() { Ok(()) } else { Err(io::Error::other("its peer is another user")) }
    }

    /// Anyone can make a folder of that name in `/tmp`.
    fn require_private_folder(&self) -> io::Result<()> {
        let folder = self.folder.symlink_metadata()?;
        if folder.is_dir() && folder.uid() == user() && folder.mode() & 0o077 == 0 {
            return Ok(());
        }
        Err(io::Error::other(format!("{} is not a folder of this user's alone; remove it", self.folder.display())))
    }
}

fn user() -> libc::uid_t {
    // SAFETY: it takes nothing and cannot fail.
    unsafe { libc::geteuid() }
}

#[cfg(target_os = "linux")]
fn peer(connection: &UnixStream) -> io::Result<libc::uid_t> {
    let mut peer = libc::ucred { pid: 0, uid: 0, gid: 0 };
    let mut size = size_of_val(&peer) as libc::socklen_t;
    // SAFETY: both pointers are to live values, and `size` is that of the first.
    let status = unsafe {
        libc::getsockopt(connection.as_raw_fd(), libc::SOL_SOCKET, libc::SO_PEERCRED, (&raw mut peer).cast(), &mut size)
    };
    if status == 0 { Ok(peer.uid) } else { Err(io::Error::last_os_error()) }
}

#[cfg(not(target_os = "linux"))]
fn peer(connection: &UnixStream) -> io::Result<libc::uid_t> {
    let (mut user, mut group) = (0, 0);
    // SAFETY: both pointers are to live values.
    let status = unsafe { libc::getpeereid(connection.as_raw_fd(), &mut user, &mut group) };
    if status == 0 { Ok(user) } else { Err(io::Error::last_os_error()) }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn socket_in(parent: &Path) -> PrivateSocket {
        PrivateSocket::within_first_of([parent.to_owned()].into_iter(), "socket")
    }

    #[test]
    fn replaces_a_dead_socket_but_not_a_live_one() {
        let parent = tempfile::tempdir_in("/tmp").unwrap();
        let socket = socket_in(parent.path());
        fs::create_dir(&socket.folder).unwrap();
        fs::set_permissions(&socket.folder, fs::Permissions::from_mode(0o700)).unwrap();
        // A file refuses connections as a dead socket does, and no child of another test can hold it open.
        fs::write(&socket.path, "").unwrap();
        let _listener = socket.listen().unwrap();
        assert_eq!(socket.listen().unwrap_err().kind(), ErrorKind::AddrInUse);
        socket.connect().unwrap();
    }

    #[test]
    fn refuses_a_folder_that_others_can_enter_and_a_link() {
        let parent = tempfile::tempdir_in("/tmp").unwrap();
        let socket = socket_in(parent.path());
        let _listener = socket.listen().unwrap();
        assert_eq!(socket.folder.metadata().unwrap().mode() & 0o777, 0o700);

        fs::rename(&socket.folder, parent.path().join("moved")).unwrap();
        symlink("moved", &socket.folder).unwrap();
        assert!(socket.connect().unwrap_err().to_string().contains("alone"));

        fs::remove_file(&socket.folder).unwrap();
        fs::rename(parent.path().join("moved"), &socket.folder).unwrap();
        fs::set_permissions(&socket.folder, fs::Permissions::from_mode(0o750)).unwrap();
        assert!(socket.connect().unwrap_err().to_string().contains("alone"));
        assert!(socket.listen().unwrap_err().to_string().contains("alone"));
    }

    #[test]
    fn passes_over_a_folder_whose_path_is_too_long() {
        let short = tempfile::tempdir_in("/tmp").unwrap();
        let long = short.path().join("x".repeat(MAX_PATH_BYTES));
        fs::create_dir(&long).unwrap();
        let socket = PrivateSocket::within_first_of([long, short.path().to_owned()].into_iter(), "socket");
        assert_eq!(socket.folder.parent(), Some(short.path()));
        socket.listen().unwrap();
    }
}
