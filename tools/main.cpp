// Compiled once for each tool. MFD_RUN is the function that the tool's file in stage/ defines.

namespace mfd {
int MFD_RUN(int argc, char** argv);
}  // namespace mfd

int main(int argc, char** argv) { return mfd::MFD_RUN(argc, argv); }
