#include "atwood/mesh/child_process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/mesh/temporary_folder.h"

namespace atwood {
namespace {

/// The input and the answer are files in the folder.
struct Request {
  ChildTask task;
  std::array<char, PATH_MAX> folder;
};

int server_socket = -1;

template <typename Message>
bool send_message(int socket, const Message& message) {
  return send(socket, &message, sizeof(message), MSG_NOSIGNAL) == sizeof(message);
}

template <typename Message>
bool receive_message(int socket, Message& message) {
  ssize_t count = 0;
  while ((count = recv(socket, &message, sizeof(message), MSG_WAITALL)) < 0 && errno == EINTR) {
  }
  return count == sizeof(message);
}

void wait_for(pid_t process) {
  while (waitpid(process, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<std::string> read_if_there(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  return file ? std::optional(concatenate(file.rdbuf())) : std::nullopt;
}

[[noreturn]] void act_as_child(const Request& request) noexcept {
  const std::filesystem::path folder = request.folder.data();
  setenv("TMPDIR", folder.c_str(), 1);  // So that a crash leaves no litter.
  const auto answer = [&](const char* name, const std::string& text) {
    write_temporary_file(folder / "partial", text);
    std::filesystem::rename(folder / "partial", folder / name);
  };
  try {
    answer("result", request.task(read_if_there(folder / "input").value_or("")));
  } catch (const InputError& error) {
    answer("refusal", error.what());
  }
  _exit(EXIT_SUCCESS);
}

/// Until the program closes the socket, or dies.
[[noreturn]] void serve(int socket) noexcept {
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, stream);
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);

  for (Request request{}; receive_message(socket, request);) {
    const pid_t child = fork();
    if (child == 0)
      act_as_child(request);
    if (child > 0)
      wait_for(child);
    send_message(socket, child > 0);
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

ProcessServer::ProcessServer() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    return;
  process_ = fork();
  close(ends[process_ == 0 ? 0 : 1]);
  if (process_ == 0)
    serve(ends[1]);
  server_socket = ends[0];
}

ProcessServer::~ProcessServer() {
  shutdown(server_socket, SHUT_RDWR);
  close(server_socket);
  server_socket = -1;
  if (process_ > 0)
    wait_for(process_);
}

std::optional<std::string> in_child_process(ChildTask task, const std::string& input) {
  const TemporaryFolder folder;
  folder.write("input", input);
  Request request{task, {}};
  std::filesystem::absolute(folder.path()).string().copy(request.folder.data(), request.folder.size() - 1);
  bool has_run = false;
  if (!send_message(server_socket, request) || !receive_message(server_socket, has_run) || !has_run)
    return task(input);
  if (const auto refusal = read_if_there(folder.path() / "refusal"))
    throw InputError(*refusal);
  return read_if_there(folder.path() / "result");
}

}  // namespace atwood
