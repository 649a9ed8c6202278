#include "parallel/ranks/lone_communicator.hpp"

#include <unistd.h>

#include <array>
#include <chrono>
#include <thread>
#include <utility>

namespace mewc {

std::string RealCommunicator::host_name() const {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

double RealCommunicator::now() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void RealCommunicator::sleep(double seconds) {
  if (seconds < kShortestSleep) return std::this_thread::yield();
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

void LoneCommunicator::send(int /*destination*/, int tag, Bytes body) {
  inbox_.push_back({0, tag, std::move(body)});
}

std::optional<Message> LoneCommunicator::try_receive() {
  if (inbox_.empty()) return std::nullopt;
  Message message = std::move(inbox_.front());
  inbox_.pop_front();
  return message;
}

}  // namespace mewc
