//! Copies of a waiting host. `runtime/tapioca_rs/warm_host/forks.rb` is the other end.

use std::io::{self, Read};
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::net::UnixStream;

use sendfd::{RecvWithFd, SendWithFd};

use crate::process_group::ProcessGroup;

/// A fork that nobody has talked to yet. Dropping it kills it and all that it started.
pub struct Fork {
    pub(crate) channel: UnixStream,
    pub(crate) pid: libc::pid_t,
    /// The fork lives as long as this: its process group, or the connection to the process that has that.
    pub(crate) tether: Tether,
}

pub(crate) type Tether = Box<dyn Send>;

impl Fork {
    /// `start` has a host fork, given the fork's end of the channel and the group that it is to join.
    pub(crate) fn new(start: impl FnOnce(RawFd, u32) -> io::Result<libc::pid_t>) -> io::Result<Self> {
        let (channel, theirs) = UnixStream::pair()?;
        let group = ProcessGroup::new()?;
        Ok(Self { pid: start(theirs.as_raw_fd(), group.id())?, channel, tether: Box::new(group) })
    }

    /// Hands the fork to the process at the other end of `connection`, and kills it once that hangs up.
    pub fn lend(self, mut connection: UnixStream) -> io::Result<()> {
        connection.send_with_fd(&self.pid.to_be_bytes(), &[self.channel.as_raw_fd()])?;
        drop(self.channel);
        connection.set_read_timeout(None)?;
        connection.read(&mut [0]).map(drop)
    }

    /// Takes what [`Fork::lend`] hands over.
    pub fn borrow(connection: UnixStream) -> io::Result<Self> {
        let (mut pid, mut descriptor) = ([0; size_of::<libc::pid_t>()], [-1]);
        let (length, descriptors) = connection.recv_with_fd(&mut pid, &mut descriptor)?;
        // SAFETY: the kernel has just made this descriptor for us.
        let received = (descriptors == 1).then(|| unsafe { UnixStream::from_raw_fd(descriptor[0]) });
        let received = received.filter(|_| length == pid.len()).ok_or(io::ErrorKind::UnexpectedEof)?;
        // Unlike what was received, a copy is closed on exec.
        Ok(Self { channel: received.try_clone()?, pid: libc::pid_t::from_be_bytes(pid), tether: Box::new(connection) })
    }
}

/// Ruby's `recv_io` takes one byte with each descriptor.
pub(crate) fn send_descriptor(channel: &UnixStream, descriptor: RawFd) -> io::Result<()> {
    channel.send_with_fd(&[0], &[descriptor]).map(drop)
}

pub(crate) fn is_alive(pid: libc::pid_t) -> bool {
    // SAFETY: signal 0 is never delivered.
    unsafe { libc::kill(pid, 0) == 0 }
}
